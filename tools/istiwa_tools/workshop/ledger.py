"""`batch.json`: which folders a batch has made, and which board holds each order."""

import json
from pathlib import Path
from typing import Any

from istiwa import BadInput, settings
from istiwa_tools.build.tree import fingerprint
from istiwa_tools.workshop.orders import Order

FILE = "batch.json"


def _digest(order: Order) -> str:
    """Of the backup, which holds no password to be guessed from it."""
    return fingerprint((settings.export(order.settings) + json.dumps(order.board)).encode())


class Ledger:
    def __init__(self, out: Path) -> None:
        self._path = out / FILE
        self.flags: dict[str, Any] = {}  # those that shaped the batch
        # By folder: `chip` once a board is begun, and `installed`, a digest, once it is finished.
        self._entries: dict[str, dict[str, str]] = {}
        if out.exists() and not out.is_dir():
            raise BadInput(f"{out} is a file: choose another --out")
        if self._path.exists():
            try:
                stored = json.loads(self._path.read_bytes())
                self._entries = {name: dict(entry) for name, entry in stored["orders"].items()}
                self.flags = dict(stored["flags"])
            except (OSError, ValueError, KeyError, TypeError, AttributeError):
                raise BadInput(f"{self._path} can't be read: choose another --out") from None

    def admit(self, orders: list[Order]) -> None:
        """Raises unless the folder is new, empty, or from these same orders."""
        wanted = {order.folder for order in orders}
        for path in sorted(self._path.parent.glob("[!.]*")):
            if path.name in self._entries.keys() - wanted:
                raise BadInput(
                    f"{path} is an order that the sheet no longer has: move it away, or choose "
                    "another --out"
                )
            # Files that are added to a batch later, such as printed sheets, do no harm.
            if path.name in wanted - self._entries.keys() or not self._entries:
                raise BadInput(f"{path} is not from this batch: choose a new or empty --out")
        for order in orders:
            self._entries.setdefault(order.folder, {})

    def save(self) -> None:
        draft = self._path.with_name(".draft")
        stored = {"format": 1, "flags": self.flags, "orders": self._entries}
        draft.write_text(json.dumps(stored, indent=2) + "\n", encoding="utf-8")
        draft.replace(self._path)

    def is_installed(self, order: Order) -> bool:
        return "installed" in self._entries[order.folder]

    def has_changed(self, order: Order) -> bool:
        return self._entries[order.folder].get("installed") not in (None, _digest(order))

    def holder(self, chip: str) -> tuple[str, bool]:
        """The order that this board was given, or "", and whether that was finished."""
        for folder, entry in self._entries.items():
            if entry.get("chip") == chip:
                return folder, "installed" in entry
        return "", False

    def begin(self, order: Order, chip: str) -> None:
        if earlier := self.holder(chip)[0]:
            self._entries[earlier] = {}
        self._entries[order.folder] = {"chip": chip}
        self.save()

    def finish(self, order: Order) -> None:
        self._entries[order.folder]["installed"] = _digest(order)
        self.save()

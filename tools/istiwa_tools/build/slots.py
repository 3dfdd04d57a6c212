"""Where a release lies on a board. firmware/istiwa/store/slots.py explains the slots."""

import json
from collections.abc import Iterable, Mapping
from typing import Any

SLOTS = ("istiwa-a/", "istiwa-b/")
STATE = "istiwa-slot"
KEY = "istiwa-key"
LOADER = "main.py"
BLOCK_BYTES = 4096
_INLINE_BYTES = {"esp32": 128, "rp2": 512}  # littlefs keeps a file this small in its folder


def folders(paths: Iterable[str]) -> set[str]:
    return {path[:at] for path in paths for at, letter in enumerate(path) if letter == "/"}


def blocks(size: int, port: str = "esp32") -> int:
    """At most. A block also holds a few pointers to earlier ones."""
    return 0 if size <= _INLINE_BYTES[port] else -(-size // (BLOCK_BYTES - 8))


def board_in(release: Mapping[str, bytes]) -> dict[str, Any]:
    """What the room depends on. A release that doesn't say is taken to need the most."""
    return {"port": "esp32", "days": 40, **json.loads(release.get("board.json", b"{}"))}


def plan_blocks(days: int, settings_bytes: int) -> int:
    """About, and rather more: a day takes 2.4 KB, and the mosque's texts and bells add to that."""
    return blocks(2400 * (days + 1) + settings_bytes * (days + 26) // 60)


def slot_blocks(release: Mapping[str, bytes]) -> int:
    """A folder has a pair of blocks."""
    port = board_in(release)["port"]
    files = sum(blocks(len(data), port) for data in release.values())
    return 2 * (len(folders(release)) + 1) + files

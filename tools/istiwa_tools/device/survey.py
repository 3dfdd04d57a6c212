"""What is on a board's flash, and whose it is."""

import json
from dataclasses import dataclass

from istiwa import BadInput, settings
from istiwa_tools.build.slots import LOADER, SLOTS, STATE
from istiwa_tools.build.tree import is_data, manifest_in, read_manifest
from istiwa_tools.device.link import Link

FOLDER = -1  # as a size
_PATHS_A_CALL = 16
# How a loader begins, and the unpacker of a clock from before the slots.
_OUR_MAINS = (b'"""Istiwa\'s loader', b'"""Istiwa is being updated')


def fingerprints(link: Link, paths: list[str]) -> dict[str, str | None]:
    found: list[str | None] = []
    for start in range(0, len(paths), _PATHS_A_CALL):
        found += link.call("fingerprints", paths[start : start + _PATHS_A_CALL])
    return dict(zip(paths, found, strict=True))


def sizes_under(link: Link, folder: str) -> dict[str, int]:
    sizes = {f"{folder}/{name}": size for name, size in link.call("sizes", folder).items()}
    for path in [path for path, size in sizes.items() if size == FOLDER]:
        sizes |= sizes_under(link, path)
    return sizes


@dataclass(frozen=True)
class Survey:
    sizes: dict[str, int]  # of all in the root, in the slots and under istiwa/
    manifests: dict[str, bytes]  # by slot; under "", that of a clock from before the slots
    state: bytes
    main: bytes
    theirs: list[str]  # what another program left that the clock would run, misread or overwrite

    def under(self, folder: str) -> list[str]:
        """With the folder itself, each after all that is in it."""
        return sorted(
            (path for path in self.sizes if (path + "/").startswith(folder)), reverse=True
        )

    def wiring(self, slot: str) -> object:
        return json.loads(self.manifests[slot]).get("wiring")

    @property
    def started(self) -> str:
        """The slot that main.py would start, if it holds a release."""
        slot = SLOTS[self.state[:1] == b"b"]
        return slot if slot in self.manifests and self.main.startswith(_OUR_MAINS[0]) else ""

    @property
    def on_trial(self) -> bool:
        return self.state[1:].isdigit()

    @property
    def before_slots(self) -> list[str]:
        """An earlier release's files in the root, its manifest among the last."""
        listed = read_manifest(self.manifests.get("", b"")).keys() & self.sizes.keys()
        loose = sorted(path for path in listed - {LOADER} if "/" not in path)
        packs = [path for path in self.sizes if path == "~istiwa.pack"]
        return packs + loose + self.under("istiwa/")


def _foreign(link: Link, root: dict[str, int]) -> list[str]:
    found = [name for name in root if is_data(name) and name != "settings.json"]
    if root.get("boot.py", 0) > 0:
        lines = link.read("boot.py").splitlines()
        if any(line.partition(b"#")[0].strip() for line in lines):  # an ESP32's own is comments
            found.append("boot.py")
    if root.get("settings.json", 0) > 0:
        try:
            settings.parse(link.read("settings.json"))
        except BadInput:
            found.append("settings.json")
    return found


def survey(link: Link) -> Survey:
    root: dict[str, int] = link.call("sizes", "")
    sizes = dict(root)
    for folder in (*SLOTS, "istiwa/"):
        if root.get(folder[:-1]) == FOLDER:
            sizes |= sizes_under(link, folder[:-1])
    paths = {slot: manifest_in(slot) for slot in (*SLOTS, "")}
    found = {slot: link.read(path) for slot, path in paths.items() if path in sizes}
    manifests = {slot: content for slot, content in found.items() if read_manifest(content)}
    state, main = (link.read(name) if root.get(name, 0) > 0 else b"" for name in (STATE, LOADER))
    listed = read_manifest(manifests.get("", b"")).get(LOADER)
    is_ours = main.startswith(_OUR_MAINS) or (listed and listed == link.call("fingerprint", LOADER))
    has_run = is_ours or "istiwa" in root or "settings.bak" in root
    theirs = [] if has_run else _foreign(link, root)
    return Survey(
        sizes, manifests, state, main, theirs + [LOADER] * (LOADER in root and not is_ours)
    )

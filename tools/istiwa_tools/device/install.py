"""Puts a release in the spare slot so that, cut off anywhere, a board starts the old or the new."""

import itertools
import json
from dataclasses import dataclass

from istiwa import BadInput
from istiwa_tools import paths
from istiwa_tools.build.slots import (
    BLOCK_BYTES,
    KEY,
    LOADER,
    SLOTS,
    STATE,
    blocks,
    board_in,
    plan_blocks,
    slot_blocks,
)
from istiwa_tools.build.tree import DATA_FILES, DERIVED, MANIFEST, Files, fingerprint
from istiwa_tools.device.copying import put, send, verify
from istiwa_tools.device.link import Link
from istiwa_tools.device.survey import FOLDER, Survey, fingerprints, survey
from istiwa_tools.device.upkeep import say

_SPARE_BLOCKS = 2  # for the log, and for a folder that splits; as in web/update_file.py
_INLINE_BYTES = 512  # a Pico's littlefs may keep a file this small in its folder
# A cut in mid-rename can make littlefs 2.11 hide the entry after the old name until the next
# write. This one sorts last.
_NEXT_LOADER = "~main.py"


@dataclass(frozen=True)
class Installed:
    sent: int  # files
    changed: bool
    set_aside: dict[str, str]  # another program's files, and where they are now
    earlier: str  # the version that the clock can go back to, if any


def _held(found: Survey, paths: list[str]) -> int:
    """At least."""
    sizes = [found.sizes[path] for path in paths]
    files = (-(-size // BLOCK_BYTES) for size in sizes if size > _INLINE_BYTES)
    return 2 * sizes.count(FOLDER) + sum(files)


def _remove(link: Link, paths: list[str]) -> None:
    for start in range(0, len(paths), 32):
        link.call("remove", *paths[start : start + 32])


def _erase(link: Link, found: Survey, slot: str) -> None:
    _remove(link, sorted(found.under(slot), key=lambda path: path != slot + MANIFEST))


def _room_wanted(found: Survey, release: Files) -> int:
    """Blocks for the plan, and for a draft of it that has the room of the settings' copy too."""
    size = found.sizes.get("settings.json", 0)
    plan = plan_blocks(board_in(release)["days"], size)
    return plan + max(plan, blocks(size)) - _held(found, [*found.sizes.keys() & {"settings.bak"}])


def _room_left(link: Link, found: Survey, release: Files, slot: str, kept: str) -> int:
    """Blocks, beside the old release and with no plan. Raises unless the new one fits alone."""
    block_bytes, free = link.call("space")
    derived = [path for path in found.sizes if path.startswith(DERIVED)]
    left = free + _held(found, derived + found.under(slot)) - slot_blocks(release) - _SPARE_BLOCKS
    later = _held(found, found.before_slots + (found.under(kept) if kept else []))
    if (short := _room_wanted(found, release) - left - later) > 0:
        raise BadInput(
            f"too little flash: this needs {(free + short) * block_bytes // 1024} KB free and the "
            f"board has {free * block_bytes // 1024} KB. Nothing was changed; delete other files "
            "(`mpremote tree -s` lists them, `mpremote rm` deletes)"
        )
    return int(left)


def _fill(link: Link, release: Files, slot: str, copies: dict[str, str]) -> int:
    """`copies` are on the board already, by fingerprint. Gives how many files had to be sent."""
    files = {slot + path: content for path, content in release.items() if path != MANIFEST}
    copied = {path: at for path in files if (at := copies.get(fingerprint(files[path])))}
    send(link, {path: files[path] for path in files if path not in copied}, shown=True)
    pairs = list(copied.items())
    for start in range(0, len(pairs), 8):
        link.call("copy", pairs[start : start + 8])
    verify(link, files)
    put(link, slot + MANIFEST, release[MANIFEST])
    return len(release) - len(copied)


def _take_over(link: Link, found: Survey) -> dict[str, str]:
    """Makes the loader main.py, and moves another program's files out of the way."""
    loader = paths.MAIN.read_bytes()
    if found.main == loader:
        return {}
    put(link, _NEXT_LOADER, loader)
    folders = (f"before-istiwa{f'-{n}' if n > 1 else ''}" for n in itertools.count(1))
    attic = next(name for name in folders if name not in found.sizes)
    moved = {path: f"{attic}/{path}" for path in found.theirs}
    for path, new_path in moved.items():
        link.call("make_folders", new_path)
        link.call("rename", path, new_path)
    link.call("rename", _NEXT_LOADER, LOADER)
    return moved


def install(link: Link, release: Files, fresh: bool = False, key: bytes = b"") -> Installed:
    """The mosque's data goes only if `fresh`. Without a `key`, the clock keeps the one it has."""
    found = survey(link)
    started = found.started
    there = fingerprints(link, [p for p in found.under(started or "?") if found.sizes[p] != FOLDER])
    changed = there != {started + path: fingerprint(data) for path, data in release.items()}
    spare = SLOTS[started == SLOTS[0]]
    # A release on trial gives way, rather than the one that is known to work.
    slot, kept = (started, spare) if found.on_trial and started else (spare, started)
    kept = kept if kept in found.manifests else ""
    derived = [p for p in found.sizes if p.startswith(DERIVED) and p not in found.theirs]
    sent, earlier, moved = 0, "", {}
    if changed:
        left = _room_left(link, found, release, slot, kept)
        if kept and kept != started:
            put(link, STATE, kept[-2].encode())
        _remove(link, derived)
        _erase(link, found, slot)
        copies = {value: path for path, value in there.items() if value and kept == started}
        if left < 0:
            say("Warning", "there is no room for both releases: if this is cut off, run it again")
            moved, copies = _take_over(link, found), {}
            _remove(link, found.before_slots)
            _erase(link, found, SLOTS[slot == SLOTS[0]])
            found = survey(link)
        sent = _fill(link, release, slot, copies)
        same_wiring = (
            kept in found.manifests.keys() - {""}
            and found.wiring(kept) == json.loads(release[MANIFEST])["wiring"]
        )
        if same_wiring and left >= _room_wanted(found, release):
            earlier = json.loads(found.manifests[kept])["version"]
        put(link, STATE, slot[-2].encode() + b"0" * bool(earlier))
    moved |= _take_over(link, found)
    _remove(link, found.before_slots)
    if changed and not earlier:
        _erase(link, found, SLOTS[slot == SLOTS[0]])
    if fresh:
        data = [path for path in DATA_FILES if path in found.sizes and path not in moved]
        _remove(link, data + derived * (not changed))
    if key:
        put(link, KEY, key)
    link.clear()
    return Installed(sent, changed, moved, earlier)

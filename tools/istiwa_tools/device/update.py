"""Works out what an update must change on a board, and packs it for service/unpack.py."""

import itertools
import json
import zlib
from dataclasses import dataclass

from istiwa_tools.tree import MANIFEST, Files, fingerprint

# unpack.py and this module must agree on these two.
PACK = "istiwa-update.pack"
NEXT_MAIN = "istiwa-update.main"
FOLDER = -1  # as a size

_DEFLATE_WINDOW_BITS = 12  # the board needs this much RAM to inflate
_INLINE_BYTES = (128, 512)  # littlefs keeps a file this small in its folder: ESP32, Pico
_SPARE_BLOCKS = 8  # for folders that split, and for the clock to save its settings meanwhile


@dataclass(frozen=True)
class Survey:
    """What is on a board."""

    sizes: dict[str, int]  # of all in the root and under istiwa/
    fingerprints: dict[str, str | None]  # of those that are in the manifest or the new tree
    manifest: dict[str, str]
    main: bytes | None
    foreign: tuple[str, ...]  # another program's files, which would disturb the clock


@dataclass(frozen=True)
class Update:
    write: Files
    remove: list[str]
    set_aside: dict[str, str]  # another program's files, and where they go

    def __bool__(self) -> bool:
        return bool(self.write or self.remove or self.set_aside)

    def pack(self) -> bytes:
        plan = {
            # main.py is in use until the end, so `write` has a copy of it instead.
            "set_aside": [move for move in self.set_aside.items() if move[0] != "main.py"],
            "remove": self.remove,
            "write": [(path, len(content)) for path, content in self.write.items()],
        }
        contents = zlib.compress(b"".join(self.write.values()), 9, _DEFLATE_WINDOW_BITS)
        return json.dumps(plan).encode() + b"\n" + contents

    def blocks_needed(self, sizes: dict[str, int], block_bytes: int) -> int:
        """At most how many more blocks of flash are in use at the worst moment."""

        def blocks(size: int, inline_bytes: int) -> int:
            # A block also holds a few pointers to earlier ones.
            return 0 if size <= inline_bytes else -(-size // (block_bytes - 8))

        def held(path: str) -> int:
            return 0 if path in self.set_aside else blocks(sizes.get(path, 0), max(_INLINE_BYTES))

        def growth(path: str, size: int) -> int:
            unchanged_class = 0 <= sizes.get(path, FOLDER) and size <= sizes[path]
            if unchanged_class and path not in self.set_aside:
                return 0
            return max(blocks(size, min(_INLINE_BYTES)) - held(path), 0)

        new_folders = _folders([*self.write, *self.set_aside.values()]) - sizes.keys()
        grown = sum(growth(path, len(content)) for path, content in self.write.items())
        grown += 2 * len(new_folders) - sum(map(held, self.remove))
        return blocks(len(self.pack()), 0) + max(grown, 0) + _SPARE_BLOCKS


def _folders(paths: list[str]) -> set[str]:
    return {path[:at] for path in paths for at, letter in enumerate(path) if letter == "/"}


def _in_the_way(survey: Survey, files: Files) -> list[str]:
    """What isn't ours in the root, and would be overwritten or would hide a module."""
    found = list(survey.foreign)
    for path, content in files.items():
        stem, _, suffix = path.rpartition(".")
        if "/" in path:
            continue
        if suffix == "mpy":
            found += [name for name in (stem, stem + ".py") if name in survey.sizes]
        known = (survey.manifest.get(path), fingerprint(content))
        if path in survey.sizes and (survey.fingerprints.get(path) or "?") not in known:
            found.append(path)
    return found


def plan_update(survey: Survey, files: Files) -> Update:
    folders = (f"before-istiwa{f'-{n}' if n > 1 else ''}" for n in itertools.count(1))
    attic = next(name for name in folders if name not in survey.sizes)
    set_aside = {
        path: f"{attic}/{path}"
        for path in _in_the_way(survey, files)
        if path in files or path not in survey.manifest
    }
    wanted = files.keys() | _folders(list(files))
    stale = [
        path
        for path in survey.sizes
        if path not in wanted and (path.startswith("istiwa/") or path in survey.manifest)
    ]
    write = {
        path: content
        for path, content in files.items()
        if path != MANIFEST and survey.fingerprints.get(path) != fingerprint(content)
    }
    if write or stale or set_aside or survey.fingerprints[MANIFEST] != fingerprint(files[MANIFEST]):
        write.pop("main.py", None)
        write |= {MANIFEST: files[MANIFEST], NEXT_MAIN: files["main.py"]}
    if "main.py" in set_aside and survey.main is not None:
        write[set_aside["main.py"]] = survey.main
    return Update(write, sorted(stale, reverse=True), set_aside)  # a folder after its files

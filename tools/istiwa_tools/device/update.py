"""Works out what an update must change on a board, and packs it for usb/unpack.py."""

import itertools
import json
import zlib
from dataclasses import dataclass

from istiwa_tools.build.tree import DATA_FILES, DERIVED, Files, fingerprint

# As in unpack.py. A cut in mid-rename can make littlefs 2.11 hide the entry after the old name
# until the next write. So only NEXT_MAIN is ever renamed, and its name sorts last.
PACK = "~istiwa.pack"
NEXT_MAIN = "~main.py"
FOLDER = -1  # as a size

_DEFLATE_WINDOW_BITS = 12  # the board needs this much RAM to inflate
_INLINE_BYTES = (128, 512)  # littlefs keeps a file this small in its folder: ESP32, Pico
_SPARE_BLOCKS = 8  # for folders that split, and for the clock to save its settings meanwhile
PLAN_BYTES = 96 * 1024  # at most; its draft lies beside it while it is renewed


@dataclass(frozen=True)
class Survey:
    """What is on a board."""

    sizes: dict[str, int]  # of all in the root and under istiwa/
    fingerprints: dict[str, str | None]  # of those that are in the manifest or the new tree
    manifest: dict[str, str]


@dataclass(frozen=True)
class Update:
    write: Files
    remove: list[str]
    set_aside: dict[str, str]  # another program's files, and where `write` puts them
    clear_first: list[str]  # the plan, which is for the old files, makes room for the pack

    def __bool__(self) -> bool:
        return bool(self.write)

    def pack(self) -> bytes:
        plan = {
            "remove": self.remove,
            "write": [(path, len(content)) for path, content in self.write.items()],
        }
        contents = zlib.compress(b"".join(self.write.values()), 9, _DEFLATE_WINDOW_BITS)
        return json.dumps(plan).encode() + b"\n" + contents

    def blocks_needed(self, sizes: dict[str, int], block_bytes: int) -> int:
        """At most how many more blocks of flash are in use at the worst moment, then or later."""

        def blocks(size: int, inline_bytes: int) -> int:
            # A block also holds a few pointers to earlier ones.
            return 0 if size <= inline_bytes else -(-size // (block_bytes - 8))

        def held(path: str) -> int:
            return blocks(sizes.get(path, 0), max(_INLINE_BYTES))

        def growth(path: str, size: int) -> int:
            if size <= sizes.get(path, FOLDER):
                return 0
            return max(blocks(size, min(_INLINE_BYTES)) - held(path), 0)

        new_folders = _folders(list(self.write)) - sizes.keys()
        grown = sum(growth(path, len(content)) for path, content in self.write.items())
        grown += 2 * len(new_folders) - sum(map(held, self.remove))
        updating = blocks(len(self.pack()), 0) + max(grown, 0)
        running = grown + 2 * blocks(PLAN_BYTES, 0)
        return max(updating, running) + _SPARE_BLOCKS - sum(map(held, self.clear_first))


def _folders(paths: list[str]) -> set[str]:
    return {path[:at] for path in paths for at, letter in enumerate(path) if letter == "/"}


def in_the_way(survey: Survey, files: Files) -> list[str]:
    """What isn't ours in the root, and would be overwritten."""
    found = []
    for path, content in files.items():
        if "/" in path:
            continue
        known = (survey.manifest.get(path), fingerprint(content))
        if path in survey.sizes and (survey.fingerprints[path] or "folder") not in known:
            found.append(path)
    return found


def plan_update(
    survey: Survey, files: Files, theirs: dict[str, bytes | None], fresh: bool = False
) -> Update:
    """`theirs` is what must be set aside; a folder has no content."""
    folders = (f"before-istiwa{f'-{n}' if n > 1 else ''}" for n in itertools.count(1))
    attic = next(name for name in folders if name not in survey.sizes)
    kept = {path: content for path, content in theirs.items() if content is not None}
    wanted = files.keys() | _folders(list(files))
    ours = {path for path in survey.sizes if path.startswith("istiwa/") or path in survey.manifest}
    if fresh:
        ours |= survey.sizes.keys() & DATA_FILES
    clear_first = sorted(
        path for path in survey.sizes.keys() - theirs.keys() if path.startswith(DERIVED)
    )
    remove = sorted((ours | theirs.keys()) - wanted, reverse=True)  # a folder after its files
    write = {f"{attic}/{path}": content for path, content in kept.items()} | {
        path: content
        for path, content in files.items()
        if survey.fingerprints.get(path) != fingerprint(content)
    }
    if write or remove or (fresh and clear_first):
        write.pop("main.py", None)
        write[NEXT_MAIN] = files["main.py"]
    return Update(write, remove, {path: f"{attic}/{path}" for path in kept}, clear_first)

"""Puts the compiled modules and the page in the one file that istiwa/bundle.py reads."""

from binascii import crc32
from pathlib import PurePosixPath

from istiwa_tools.build import deflating

PATH = "bundle.bin"
HOOK = b"from istiwa.bundle import FOLDER as __path__\n"  # ends the package's __init__.py
TIGHT_HOOK = (
    b'__path__ = asset("")[:-1]\n'
    + HOOK
    + b"from istiwa.inflating import FOLDER as __path__, asset, inflate\n"
)
TIGHT_JOBS_HOOK = b"from istiwa.collecting import paced\n"  # ends jobs.py

# With their paths in a tight release, which has no folder, as one takes two blocks.
_LOOSE = {"istiwa/__init__.mpy": "istiwa.mpy", "istiwa/bundle.mpy": "bundle.mpy"}
_ENTRY_BYTES, _PIECE_BYTES = 10, 250


def _key(path: str) -> bytes:
    return crc32(path.removeprefix("istiwa").encode()).to_bytes(4)


def _has_its_own_file(path: str, tight: bool) -> bool:
    if path in _LOOSE:
        return True
    return path == "board.json" if tight else not path.endswith((".mpy", ".gz"))


def bundled(files: dict[str, bytes], tight: bool = False) -> dict[str, bytes]:
    """What stands for `files` on the board. A `tight` bundle is deflated, with the assets."""
    loose = {path: content for path, content in files.items() if _has_its_own_file(path, tight)}
    inside = {
        "istiwa/" + path.removeprefix("istiwa/"): content
        for path, content in files.items()
        if path not in loose
    }
    if tight:
        loose = {_LOOSE.get(path, path): content for path, content in loose.items()}
        inside = deflating.deflated(inside)
    folders = {str(folder) for path in inside for folder in PurePosixPath(path).parents[:-2]}
    inside = dict.fromkeys(sorted(folders), b"") | inside
    pieces = -(-len(inside) * _ENTRY_BYTES // _PIECE_BYTES)
    index, end = b"", 1 + pieces * _PIECE_BYTES
    starts: dict[bytes, int] = {}  # files that are alike are stored once
    for path, content in inside.items():
        if content not in starts:
            starts[content], end = end, end + len(content)
        index += _key(path) + starts[content].to_bytes(3) + len(content).to_bytes(3)
    # An import tries three paths, and the board looks for each at any offset in the index.
    for stem in {path.removesuffix(".mpy") for path in inside}:
        for path in (stem, stem + ".py", stem + ".mpy"):
            if index.count(_key(path)) != (path in inside):
                raise ValueError(f"{path} is ambiguous in the bundle's index: rename the module")
    whole = bytes([pieces]) + index.ljust(pieces * _PIECE_BYTES) + b"".join(starts)
    return loose | {PATH: whole}

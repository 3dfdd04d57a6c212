"""Puts the compiled modules in the one file that istiwa/bundle.py reads."""

from binascii import crc32
from pathlib import PurePosixPath

PATH = "istiwa/bundle.bin"
READER = "istiwa/bundle.py"
HOOK = b"from istiwa.bundle import FOLDER as __path__\n"  # ends the package's __init__.py

_LOOSE = ("istiwa/__init__.mpy", "istiwa/bundle.mpy")
_ENTRY_BYTES = 7


def _key(path: str) -> bytes:
    return crc32(path.removeprefix("istiwa").encode()).to_bytes(4)


def bundled(modules: dict[str, bytes]) -> dict[str, bytes]:
    """The files that stand for `modules` on the board."""
    inside = {path: code for path, code in modules.items() if path not in _LOOSE}
    folders = {str(folder) for path in inside for folder in PurePosixPath(path).parents[:-2]}
    starts = dict.fromkeys(sorted(folders), 0)
    start = 2 + _ENTRY_BYTES * (len(folders) + len(inside))
    for path, code in inside.items():
        starts[path] = start
        start += len(code)
    index = b"".join(_key(path) + start.to_bytes(3) for path, start in starts.items())
    # An import tries three paths, and the board looks for each at any offset in the index.
    for stem in {path.removesuffix(".mpy") for path in starts}:
        for path in (stem, stem + ".py", stem + ".mpy"):
            if index.count(_key(path)) != (path in starts):
                raise ValueError(f"{path} is ambiguous in the bundle's index: rename the module")
    whole = len(index).to_bytes(2) + index + b"".join(inside.values())
    return {path: modules[path] for path in _LOOSE} | {PATH: whole}

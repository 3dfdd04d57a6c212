"""A Pico W's view of its bundle, in which the build has deflated the modules and the assets.

Each such file is a count of its pieces; for each, its size and its size as stored, in two bytes;
and the pieces. One whose sizes are equal is stored as it is. A module is one piece, deflated as
if the file `primer`, of the commonest names, came before it. build/deflating.py writes them.
"""

import io
import os
import struct

import deflate
import vfs

import istiwa
from istiwa import bundle, const

if False:  # types only
    from collections.abc import Iterator
    from typing import Any

FOLDER = "/zip"  # the build makes this the package's __path__
_WINDOW_BITS = const(11)

_in_slot = istiwa.asset
_ready: "dict[str, Any]" = {}  # modules that are inflated, and about to be imported
_held: dict[str, bytes] = {}


def _inflated(primer: bytes, data: bytes, size: int) -> bytes:
    """MicroPython takes no preset dictionary, so that comes as a stored block (RFC 1951)."""
    count = len(primer)
    data = struct.pack("<BHH", 0, count, count ^ 0xFFFF) + primer + data if count else data
    stream = deflate.DeflateIO(io.BytesIO(data), deflate.RAW, _WINDOW_BITS)
    stream.read(count)
    return stream.read(size)


class File:
    """As much of a file as the readers of assets use, with one piece in RAM at a time."""

    def __init__(self, path: str, mode: str) -> None:
        self.file, self.mode = open(bundle.FOLDER + path, "rb"), mode
        self.primer = _held["/primer"] if path.endswith(".mpy") else b""
        self.count = self.file.read(1)[0]
        self.sizes = struct.unpack(">%dH" % (2 * self.count), self.file.read(4 * self.count))
        self.first = self.file.tell()
        self.stream: Any = io.BytesIO() if "b" in mode else io.StringIO()
        self.start = self.end = 0  # of the piece in `stream`

    def __enter__(self) -> "File":
        return self

    def __exit__(self, *args: object) -> None:
        self.file.close()

    def load(self, at: int) -> bool:
        """The piece that holds the byte `at`. False if the file ends before."""
        start, stored, sizes = 0, self.first, self.sizes
        for index in range(0, len(sizes), 2):
            size = sizes[index]
            if at < start + size:
                self.file.seek(stored)
                data = self.file.read(sizes[index + 1])
                if len(data) != size:
                    data = _inflated(self.primer, data, size)
                self.stream, self.start, self.end = type(self.stream)(data), start, start + size
                return True
            start, stored = start + size, stored + sizes[index + 1]
        return False

    def seek(self, at: int) -> None:
        if not self.start <= at < self.end:
            self.load(at)
        self.stream.seek(at - self.start)

    def tell(self) -> int:
        return self.start + int(self.stream.tell())

    def read(self, size: int) -> "Any":
        data = self.stream.read(size)
        while len(data) < size and self.load(self.end):
            data += self.stream.read(size - len(data))
        return data

    def readline(self) -> "Any":
        line = self.stream.readline()
        while line[-1:] != ("\n" if type(line) is str else b"\n") and self.load(self.end):
            line += self.stream.readline()
        return line

    def __iter__(self) -> "Iterator[Any]":
        while line := self.readline():
            yield line


class Inflated:
    """As much of a file system as `import` and `open` use."""

    def mount(self, *args: object) -> None:
        pass

    def stat(self, path: str) -> "Any":
        return os.stat(bundle.FOLDER + path)

    def open(self, path: str, mode: str) -> "Any":
        if path in _ready:
            return _ready.pop(path)
        if path in _held:
            return (io.BytesIO if "b" in mode else io.StringIO)(_held[path])  # with no copy
        file = File(path, mode)
        if file.count > 1:
            return file
        with file:
            file.load(0)
        return file.stream  # `import` takes only a stream of MicroPython's own


def inflate(name: str) -> "Iterator[int]":
    """Before an import, in turns of its own, as it takes about as long."""
    path = name[len("istiwa") :].replace(".", "/") + ".mpy"
    _ready[path] = open(FOLDER + path, "rb")
    yield 1024  # see collecting.py: among this garbage, the module would cut up the heap


def asset(name: str) -> str:
    if name in ("", "board.json", "manifest.json"):
        return _in_slot(name)
    return FOLDER + "/" + name.replace("istiwa/", "")


def _hold(path: str) -> None:
    with File(path, "rb") as file:
        _held[path] = b""
        while file.load(file.end):
            _held[path] += file.stream.getvalue()


vfs.mount(Inflated(), FOLDER)
_hold("/primer")
# These are searched within one turn of the loop, which has no time to inflate them too.
_hold("/jobs.txt")
_hold("/hisab/takdir.txt")

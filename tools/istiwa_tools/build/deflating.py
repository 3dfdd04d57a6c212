"""Deflates a Pico W's files, in the form that istiwa/inflating.py reads."""

import struct
import zlib
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from functools import cache

import zopfli.zlib

from istiwa_tools.build.names import names_in

READER = "istiwa/inflating"

_WINDOW_BITS = 11
_PIECE_BYTES = 1 << _WINDOW_BITS  # an RP2040 inflates it in 9 ms
_WHOLE_BYTES = 3072
# These are searched within one turn of the loop, which has no time to inflate them too. The
# larger ones of that kind are held in RAM instead.
_HURRIED = ("/authorities.txt", "/calendars.txt", "/inputs.txt", "/methods.txt")
_PRIMER_BYTES = 1024  # saves 7% of the modules. Twice as much saves 8%, and slows every import


def _primer(modules: Iterable[bytes]) -> bytes:
    """Names as a .mpy file lists them, with the commonest last, where they are nearest."""
    primer = b""
    for name, _ in Counter(name for code in modules for name in names_in(code)).most_common():
        entry = name.encode()
        if len(primer) < _PRIMER_BYTES and len(entry) < 64:
            primer = bytes([2 * len(entry)]) + entry + b"\0" + primer
    return primer


@cache
def _deflated(data: bytes, primer: bytes) -> bytes:
    if primer or len(data) > _PIECE_BYTES:
        deflater = zlib.compressobj(9, wbits=-_WINDOW_BITS, zdict=primer)
        packed = deflater.compress(data) + deflater.flush()
    else:  # zopfli is 4% better, but takes no dictionary, and can't be told the window
        packed = bytes(zopfli.zlib.compress(data, numiterations=3, blocksplitting=0))[2:-4]
    return min(data, packed, key=len)


def _pieces(path: str, data: bytes) -> Iterator[bytes]:
    whole = path.endswith(".mpy") or len(data) <= _WHOLE_BYTES
    while data:
        size = len(data) if whole else _PIECE_BYTES
        if path.endswith(".txt") and not whole:  # never inside a letter
            size = data.rfind(b"\n", 0, size) + 1 or data.index(b"\n") + 1
        yield data[:size]
        data = data[size:]


def _stored(path: str, data: bytes, primer: bytes) -> bytes:
    pieces = list(_pieces(path, data))
    stored = [_deflated(piece, primer if path.endswith(".mpy") else b"") for piece in pieces]
    stored = pieces if path.endswith(_HURRIED) else stored
    sizes = (struct.pack(">HH", len(a), len(b)) for a, b in zip(pieces, stored, strict=True))
    return b"".join([bytes([len(pieces)]), *sizes, *stored])


def deflated(files: Mapping[str, bytes]) -> dict[str, bytes]:
    """All but the reader itself, and what is gzipped for the phone."""
    primer = _primer(code for path, code in files.items() if path.endswith(".mpy"))
    return {
        path: data if path.endswith((".gz", READER + ".mpy")) else _stored(path, data, primer)
        for path, data in {**files, "istiwa/primer": primer}.items()
    }

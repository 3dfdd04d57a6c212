"""Deflates a Pico W's files, in the form that istiwa/inflating.py reads."""

import struct
import zlib
from collections.abc import Iterator
from functools import cache

import zopfli.zlib

READER = "istiwa/inflating"
HOOK = b"from istiwa.inflating import FOLDER as __path__, asset, inflate\n"  # after the bundle's

_WINDOW_BITS = 11
_PIECE_BYTES = 1 << _WINDOW_BITS  # an RP2040 inflates it in 9 ms
_WHOLE_BYTES = 3072


@cache
def _deflated(data: bytes) -> bytes:
    if len(data) <= _PIECE_BYTES:  # zopfli is 4% better, and can't be told the window
        packed = bytes(zopfli.zlib.compress(data, numiterations=3, blocksplitting=0))[2:-4]
    else:
        packed = zlib.compress(data, 9, -_WINDOW_BITS)
    return min(data, packed, key=len)


def _pieces(path: str, data: bytes) -> Iterator[bytes]:
    whole = path.endswith(".mpy") or len(data) <= _WHOLE_BYTES
    while data:
        size = len(data) if whole else _PIECE_BYTES
        if path.endswith(".txt") and not whole:  # never inside a letter
            size = data.rfind(b"\n", 0, size) + 1 or data.index(b"\n") + 1
        yield data[:size]
        data = data[size:]


def deflated(path: str, data: bytes) -> bytes:
    pieces = list(_pieces(path, data))
    stored = [_deflated(piece) for piece in pieces]
    sizes = (struct.pack(">HH", len(a), len(b)) for a, b in zip(pieces, stored, strict=True))
    return b"".join([bytes([len(pieces)]), *sizes, *stored])

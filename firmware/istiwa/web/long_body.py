"""Reads a JSON body of some kilobytes into a heap that may have no stretch so long."""

import asyncio
import gc
import io
import json

from istiwa import BadInput, const

if False:  # types only
    from typing import Any

_PIECE_BYTES = const(256)


class _Pieces(io.IOBase):
    """A stream for `json.load`, which asks for a byte at a time."""

    def __init__(self, pieces: "list[Any]") -> None:
        self._bytes = (byte for piece in pieces for byte in piece)

    def readinto(self, buffer: bytearray) -> int:
        for buffer[0] in self._bytes:
            return 1
        return 0


async def _read_json(request: "Any") -> object:
    pieces = [request.body] if request.body else []
    for left in range(request.content_length - len(request.body), 0, -_PIECE_BYTES):
        pieces.append(bytes(await request.sock[0].readexactly(min(left, _PIECE_BYTES))))
    if pieces and pieces[0].startswith(b"\xef\xbb\xbf"):
        pieces[0] = pieces[0][3:]
    # MicroPython accepts an object that is cut short; it would swallow this 0.
    pieces = [b"["] + pieces + [b",0]"]
    gc.collect()  # what is parsed then lies together, and leaves room to store it
    await asyncio.sleep(0)
    try:
        value, _ = json.loads(b"".join(pieces))
    except MemoryError:
        value, _ = json.load(_Pieces(pieces))  # type: ignore  # far slower
    return value


async def read_object(request: "Any", error_code: str) -> "dict[str, Any]":
    try:
        value = await _read_json(request)
        if type(value) is dict:
            return value
    except (OSError, ValueError):
        pass
    raise BadInput("the body is cut short, or is no JSON object in UTF-8", error_code)

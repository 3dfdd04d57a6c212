"""Files that survive a power cut, and that show it when the flash has garbled them."""

import json
import os
import sys
from binascii import crc32

from istiwa import const

if False:  # types only
    from collections.abc import Iterable, Iterator
    from typing import Any

_STATE_FORMAT = const(1)
_ENOENT = const(2)
_PIECE_BYTES = const(128)  # fewer writes, without much copying
# A sealed file is a JSON object whose first member is the CRC-32 of all that follows it.
# littlefs checks its own metadata only, and one flipped digit would be another city.
SEAL = b'{"crc": "'
_SEAL_BYTES = const(18)
# After a power cut in a rename between two metadata blocks, littlefs 2.11 hides the entry that
# sorts next after the old name until the next write. Nothing sorts after this one.
_DRAFT = const("~~draft")


def read(path: str) -> bytes | None:
    """None where there is no such file. One that can't be read is damaged, and seems empty."""
    try:
        with open(path, "rb") as file:
            return file.read()
    except OSError as error:
        return None if error.errno == _ENOENT else b""


def write_atomic(path: str, pieces: "Iterable[bytes]") -> None:
    with open(_DRAFT, "wb") as file:
        for piece in pieces:
            file.write(piece)
    os.rename(_DRAFT, path)  # atomic on littlefs


def _seal_for(crc: int) -> bytes:
    return SEAL + f'{crc:08x}"'.encode()


def as_json(value: object) -> str:
    """With no letter escaped: MicroPython would read an escaped emoji as two halves."""
    if sys.implementation.name == "micropython":  # which has no such option, and needs none
        return json.dumps(value)
    return json.dumps(value, ensure_ascii=False)  # type: ignore


def _members(values: "dict[str, Any]", version: int) -> "Iterator[bytes]":
    if version:
        yield f', "format": {version}'.encode()
    for key, value in values.items():
        yield f', "{key}": '.encode()
        if value and isinstance(value, list):
            for at, item in enumerate(value):
                yield (b", " if at else b"[") + as_json(item).encode()
            yield b"]"
        else:
            yield as_json(value).encode()
    yield b"}"


def encoded(values: "dict[str, Any]", version: int = 0) -> "Iterator[bytes]":
    """In pieces, because a heap long in use has no stretch that would hold the whole."""
    piece = b""
    for member in _members(values, version):
        if len(piece) >= _PIECE_BYTES:
            yield piece
            piece = b""
        piece += member
    yield piece


def sealed(pieces: "Iterable[bytes]") -> list[bytes]:
    """All that `encoded` gave, after its seal."""
    whole, crc = [b""], 0
    for piece in pieces:
        crc = crc32(piece, crc)
        whole.append(piece)
    whole[0] = _seal_for(crc)
    return whole


def unseal(data: bytes | None) -> "dict[str, Any] | None":
    """None unless `data` is just what `sealed` gave."""
    if not data or not data.startswith(_seal_for(crc32(memoryview(data)[_SEAL_BYTES:]))):
        return None
    values: dict[str, Any] = json.loads(data)
    del values["crc"]
    return values


class State:
    """What the clock learns as it runs. Each part keeps its own key in `values`."""

    def __init__(self, path: str = "state.json") -> None:
        self._path = path
        data = read(path)
        values = unseal(data)
        self.damaged = data is not None and values is None
        self.values: dict[str, Any] = values or {"format": _STATE_FORMAT}

    def save(self) -> None:
        write_atomic(self._path, sealed(encoded(self.values)))

"""A value as the JSON that is stored."""

import json
import sys

from istiwa import const

if False:  # types only
    from collections.abc import Iterator
    from typing import Any

_PIECE_CHARS = const(50)


def dumps(value: object) -> bytes:
    """With no letter escaped: MicroPython would read an escaped emoji as two halves."""
    if sys.implementation.name == "micropython":  # which has no such option, and needs none
        return json.dumps(value).encode()
    return json.dumps(value, ensure_ascii=False).encode()  # type: ignore


def parts(item: "Any") -> "Iterator[bytes]":
    """A list's item. An announcement may take a kilobyte, so it comes in pieces."""
    if type(item) is not dict or type(text := item.get("text")) is not str:
        yield dumps(item)
        return
    yield b'{"text": "'
    for at in range(0, len(text), _PIECE_CHARS):
        yield dumps(text[at : at + _PIECE_CHARS])[1:-1]
    item = item.copy()
    del item["text"]
    yield b'", ' + dumps(item)[1:] if item else b'"}'

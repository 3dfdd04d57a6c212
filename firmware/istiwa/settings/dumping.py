"""A value as the JSON that is stored."""

import json
import sys

if False:  # types only
    from collections.abc import Iterator
    from typing import Any


def dumps(value: object) -> bytes:
    """With no letter escaped: MicroPython would read an escaped emoji as two halves."""
    if sys.implementation.name == "micropython":  # which has no such option, and needs none
        return json.dumps(value).encode()
    return json.dumps(value, ensure_ascii=False).encode()  # type: ignore


def parts(item: "Any") -> "Iterator[bytes]":
    """A list's item. Its text comes first, where `Items` looks for it, and may stay in pieces."""
    if type(item) is not dict or "text" not in item:
        yield dumps(item)
        return
    item = item.copy()
    text = item.pop("text")
    yield b'{"text": '
    if type(text) is tuple:
        for piece in ('"',) + text + ('"',):
            yield piece.encode()
    else:
        yield dumps(text)
    del text  # a generator that has ended may stay on its caller's stack
    yield b", " + dumps(item)[1:] if item else b"}"

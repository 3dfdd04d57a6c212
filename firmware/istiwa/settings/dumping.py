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
    """A list's item. A text that `Items` gave in pieces stays so."""
    if type(item) is not dict or type(text := item.get("text")) is not tuple:
        yield dumps(item)
        return
    yield b'{"text": "'
    for piece in text:
        yield piece.encode()
    del text  # a generator that has ended may stay on its caller's stack
    item = item.copy()
    del item["text"]
    yield b'", ' + dumps(item)[1:] if item else b'"}'

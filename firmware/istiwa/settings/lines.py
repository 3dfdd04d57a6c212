"""Reads JSON that has a line for each member, and for each item of a member that is a list.

Settings are stored so, and `parsing` puts any other JSON into that form. Nothing but one line has
to be in RAM at a time.
"""

import json

from istiwa import BadInput, const
from istiwa.settings.items import Items, lines

if False:  # types only
    from collections.abc import Generator, Iterator
    from typing import Any

    from istiwa.settings.items import Source

_NO_LIMIT = const(1 << 29)
_ITEMS_BYTES = const(160)
_SHORT_LIST_BYTES = const(600)
_SHORT_LIST_ITEMS = const(20)
_SHORT_RECORDS_BYTES = const(100)  # a dict takes much more RAM than its JSON


def members(source: "Source", limit: int = 0) -> "Iterator[tuple[Any, Any]]":
    """Each key with its value, and (None, None) for each other line, so that the caller can pause.

    Raises BadInput once the values would take about `limit` bytes of RAM, if that is given.
    """
    at, limit = 0, limit or _NO_LIMIT
    size: Any = None  # how many items the list that is being read has so far
    short: list[Any] = []
    for line in lines(source):
        at += len(line)
        if size is not None and len(line) > _SHORT_LIST_BYTES and isinstance(source, str):
            text = b""  # it stays in its file, and a copy is large
        else:
            text = line.strip(b" ,\n")
        key = value = None
        held = b""
        if size is None:
            if text.endswith(b"["):
                name, start, size = json.loads(text[: text.rfind(b":")]), at, 0
                spare = limit - _ITEMS_BYTES
            elif text.startswith(b'"'):
                held = text
                key, value = json.loads(b"{" + text + b"}").popitem()
        elif text == b"]":
            key, value = name, short if len(short) == size else Items(source, start, size)
            limit = limit if value is short else spare  # its first items are let go
            size, short = None, []
        else:
            size += 1
            most = _SHORT_RECORDS_BYTES if text.endswith(b"}") else _SHORT_LIST_BYTES
            if (at - start <= most and size <= _SHORT_LIST_ITEMS) or not isinstance(source, str):
                held = text
                short.append(json.loads(text))
        limit -= len(held) + 16 * (held.count(b",") + held.count(b"[") + bool(held))
        if limit < 0:
            raise BadInput("the file holds more than the clock has room for", "too_big")
        del line, text, held
        yield key, value


def steps(source: "Source", limit: int = 0) -> "Generator[None, None, dict[str, Any]]":
    """As a job: all the members."""
    values = {}
    for key, value in members(source, limit):
        if key is not None:
            values[key] = value
        yield
    return values

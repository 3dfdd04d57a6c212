"""Writes the mosque's name and announcements into the plan, in the letters that the panel has."""

from binascii import crc32

from istiwa.planner import charset
from istiwa.planner.words import page

if False:  # types only
    from collections.abc import Callable, Generator, Iterable
    from typing import Any


def _write(
    text: "Any", write: "Callable[[str], int]", pictures: bytes
) -> "Generator[None, None, list[int]]":
    yield
    length = sum(map(len, text)) if type(text) is tuple else len(text)
    crc = 0
    for piece in (text if type(text) is tuple else (text,)) if pictures else ():
        crc = crc32(piece.encode(), crc)
    if b"\n%08x\t" % crc in pictures:
        return [write(page("glance", 3) + page("picture", 4, " ", ["%08x" % crc])), length]
    if type(text) is tuple or len(text.encode()) > length or min(text.encode() or b" ") < 32:
        text = (yield from charset.in_steps(text))[0]
    if not text.strip():
        return []
    return [write(page("glance", 3) + page("message", 4, " ", [text])), length]


def steps(
    name: str, items: "Iterable[Any]", write: "Callable[[str], int]", pictures: bytes = b""
) -> "Generator[None, None, list[Any]]":
    """The name's record, if any. Then for each announcement: record, length, dates, weekdays.

    `pictures` is what pictures.py gave. A text that has one there shows as that.
    """
    messages: list[Any] = [(yield from _write(name, write, pictures))[:1]]
    for entry in items:
        found = yield from _write(entry["text"], write, pictures)
        if found:
            days = sum([1 << day for day in range(7) if day in (entry["weekdays"] or range(7))])
            messages.append((found[0], found[1], entry["from"], entry["until"], days))
        del entry
    return messages

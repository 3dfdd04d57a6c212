"""Writes the mosque's own texts into the plan, in the letters that the panel has."""

from array import array
from binascii import crc32

from istiwa.planner import charset
from istiwa.planner.words import Words, message, page, seconds

if False:  # types only
    from collections.abc import Callable, Generator
    from typing import Any


def record(
    text: "Any", span_s: int, write: "Callable[[str], int]", pictures: bytes = b""
) -> "Generator[None, None, tuple[int, int]]":
    """Its address, or 0 if none of it can be shown, and its length."""
    yield
    length = sum(map(len, text)) if type(text) is tuple else len(text)
    crc = 0
    for piece in (text if type(text) is tuple else (text,)) if pictures else ():
        crc = crc32(piece.encode(), crc)
    if b"\n%08x\t" % crc in pictures:
        return write(page("glance", 3) + page("picture", span_s, " ", ["%08x" % crc])), length
    if type(text) is tuple or len(text.encode()) > length or min(text.encode() or b" ") < 32:
        text = (yield from charset.in_steps(text))[0]
    return write(message(text, span_s)) if text.strip() else 0, length


def _text(word: Words, entry: "dict[str, Any]") -> str:
    text: str = entry.get("name") or word("cash")[0]
    for at, key in enumerate("in out balance".split()):
        if entry.get(key):
            text += f" - {word('cash', at + 1)[0]}: {entry[key]}"
    return text


def steps(
    settings: "dict[str, Any]", words: list[bytes], write: "Callable[[str], int]", pictures: bytes
) -> "Generator[None, None, dict[str, array[int]]]":
    """For the name, the announcements and the cash reports: each text's record and length.

    `pictures` is what pictures.py gave. A text that has one there shows as that.
    """
    found = {}
    for key in "mosque_name", "announcements", "cash":
        found[key] = values = array("H")
        for entry in [{"text": settings[key]}] if key == "mosque_name" else settings[key]:
            text = _text(Words(words), entry) if key == "cash" else entry["text"]
            values.extend(
                array("H", (yield from record(text, seconds(settings, key), write, pictures)))
            )
            del entry, text
    return found

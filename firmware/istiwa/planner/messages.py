"""Writes the mosque's own texts into the plan, in the letters that the panel has."""

from array import array

from istiwa.planner import charset
from istiwa.planner.words import Words, message, seconds

if False:  # types only
    from collections.abc import Callable, Generator
    from typing import Any


def record(
    text: "Any", span_s: int, write: "Callable[[str], int]"
) -> "Generator[None, None, tuple[int, int]]":
    """Its address, or 0 if none of it can be shown, and its length."""
    yield
    length = sum(map(len, text)) if type(text) is tuple else len(text)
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
    settings: "dict[str, Any]", words: list[bytes], write: "Callable[[str], int]"
) -> "Generator[None, None, dict[str, array[int]]]":
    """For the name, the announcements and the cash reports: each text's record and length."""
    found = {}
    for key in "mosque_name", "announcements", "cash":
        found[key] = values = array("H")
        for entry in [{"text": settings[key]}] if key == "mosque_name" else settings[key]:
            text = _text(Words(words), entry) if key == "cash" else entry["text"]
            values.extend(array("H", (yield from record(text, seconds(settings, key), write))))
            del entry, text
    return found

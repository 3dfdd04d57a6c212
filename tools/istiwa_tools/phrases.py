"""The words of the workbench and the audit, in the language of the command that is running.

A note may come from deep in a file's reader or in the shared flags, so the language is held here
and not passed down.
"""

import re
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from functools import reduce
from string import Formatter
from typing import Any

from istiwa.hisab import TIMES
from istiwa_tools import languages
from istiwa_tools.words import LANGUAGES, Words

_UNASKED = "en"
_asked: ContextVar[str | None] = ContextVar("language", default=None)


@contextmanager
def speaking(code: str | None) -> Iterator[None]:
    """With None, English in which the times keep the names that flags and CSV give them."""
    token = _asked.set(code)
    try:
        yield
    finally:
        _asked.reset(token)


def language() -> str:
    return _asked.get() or _UNASKED


def words() -> Words:
    return LANGUAGES[language()]


def figures(text: str) -> str:
    """With the language's decimal mark, and its letters in `3h21m07s`. Not for a user's text."""
    units = dict(zip("hms", phrase("workbench.hms"), strict=True))
    text = re.sub(r"(?<=\d)[hms](?![a-z])", lambda found: units[found[0]], text)
    return re.sub(r"(?<=\d)\.(?=\d)", words().say("decimal_mark"), text)


class _Formatter(Formatter):
    def format_field(self, value: Any, format_spec: str) -> str:
        text = format(value, format_spec)
        return figures(text) if isinstance(value, float) else text


def phrase(key: str, *values: object) -> str:
    """`key` is a section of the language's file, a dot, and a name in it."""
    section, name = key.split(".")
    return _Formatter().format(languages.read(language())[section][name], *values)


def time_name(time: str) -> str:
    return words().times[TIMES.index(time)] if _asked.get() else time


def either(names: Iterable[str]) -> str:
    return reduce(lambda first, second: phrase("notes.or", first, second), names)


def from_firmware(english: str, code: str, field: str, values: Iterable[object]) -> str:
    """The firmware speaks only English, but the phone page has words for each of its codes."""
    if language() == _UNASKED:
        return english
    text: str | None = languages.read(language())["page"].get(f"error_{code}")
    return text.format(*values, field=field) if text else english

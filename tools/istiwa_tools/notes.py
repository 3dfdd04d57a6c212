"""Remarks beside a command's result. They go to stderr, so that the result can be piped."""

import sys

from istiwa import BadInput
from istiwa_tools.phrases import from_firmware, phrase

Notes = list[tuple[str, object]]  # said only once all the input has proved good


def worded(text: object) -> str:
    if isinstance(text, BadInput):
        return from_firmware(str(text), text.code, text.field, text.values)
    if isinstance(text, dict):  # one of the planner's remarks
        return from_firmware(*(text[key] for key in ("message", "error", "field", "values")))
    return str(text)


def say(kind: str, text: object) -> None:
    """`kind` is "note" or "warning"."""
    print(f"istiwa: {phrase('notes.' + kind)}: {worded(text)}", file=sys.stderr)


def say_all(notes: Notes) -> None:
    for kind, text in notes:
        say(kind, text)

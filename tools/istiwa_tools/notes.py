"""Remarks beside a command's result. They go to stderr, so that the result can be piped."""

import sys

Notes = list[tuple[str, object]]  # said only once all the input has proved good


def say(kind: str, text: object) -> None:
    """`kind` is "note" or "warning"."""
    print(f"istiwa: {kind}: {text}", file=sys.stderr)


def say_all(notes: Notes) -> None:
    for kind, text in notes:
        say(kind, text)

"""Remarks beside a command's result. They go to stderr, so that the result can be piped."""

import sys


def say(kind: str, text: object) -> None:
    """`kind` is "note" or "warning"."""
    print(f"istiwa: {kind}: {text}", file=sys.stderr)

"""Keeps on disk what the compiler and the compressor made, for the next build."""

import hashlib
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

from istiwa_tools import conda


def folder() -> Path:
    return conda.home() / "build-cache"


def _seal(inputs: bytes, made: bytes) -> bytes:
    return hashlib.sha256(hashlib.sha256(inputs).digest() + made).digest()


def cached(name: str, inputs: bytes, make: Callable[[], bytes]) -> bytes:
    """What `make` gives. `inputs` is all that it depends on, the tool's version too.

    Each name has one file, so the folder doesn't grow with edits. The file starts with a hash of
    the inputs and the result together, so one that is stale or damaged is made again.
    """
    path = folder() / hashlib.sha256(name.encode()).hexdigest()[:16]
    with suppress(OSError):
        kept = path.read_bytes()
        if kept[:32] == _seal(inputs, kept[32:]):
            return kept[32:]
    made = make()
    with suppress(OSError):  # a full or read-only disk only costs time
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(_seal(inputs, made) + made)
    return made

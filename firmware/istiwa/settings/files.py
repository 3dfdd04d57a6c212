"""The files that hold the settings, and their drafts."""

import os
from binascii import crc32

from istiwa import const
from istiwa.store.files import SEAL

if False:  # types only
    from collections.abc import Generator

FILE = "settings.json"
COPY = "settings.bak"
_ENOENT = const(2)
_SEAL_BYTES = const(18)


def seal_of(path: str) -> "Generator[None, None, tuple[bytes | None, bytes]]":
    """A file's first 20 bytes, and the seal that it should start with.

    None stands for no such file; one that can't be read seems empty.
    """
    try:
        with open(path, "rb") as file:
            head = file.read(_SEAL_BYTES + 2)
            crc = crc32(head[_SEAL_BYTES:])
            while data := file.read(512):
                crc = crc32(data, crc)
                yield
        return head, SEAL % crc
    except OSError as error:
        return None if error.errno == _ENOENT else b"", SEAL


def tidy(kept: str = "") -> None:
    """Removes the files in which settings wait to be checked or stored."""
    try:
        for name in os.listdir():
            if name.startswith("~s-") and name != kept:
                os.remove(name)
    except OSError:
        pass  # they are written over next time

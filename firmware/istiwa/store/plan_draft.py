"""Writes a plan's records, to the flash or to RAM."""

import os
import struct
from binascii import crc32

from istiwa import const
from istiwa.store.plan import RECORD_HEAD

if False:  # types only
    from typing import Any

DRAFT = const("~plan")  # only other drafts sort after it: see files.py


def remove(path: str) -> None:
    try:
        os.remove(path)
    except OSError:
        pass


class Draft:
    lent = False  # the settings' copy has been removed to make room for it

    def __init__(self) -> None:
        self.records: list[bytes] = []
        self.file: Any = None
        self.size = self.crc = 0

    def open(self) -> None:
        """Without this, the records stay in RAM."""
        self.file = open(DRAFT, "wb")

    def write(self, data: "Any") -> int:
        """Stores text or bytes as a record, and gives its address; for nothing, 0."""
        if not data:
            return 0
        data = data.encode() if type(data) is str else data
        if not self.file:
            self.records.append(data)
            return len(self.records)
        address = self.size // 4 + 1
        for piece in (
            struct.pack(RECORD_HEAD, len(data), crc32(data)),
            data,
            bytes(-len(data) % 4),
            address.to_bytes(2, "little"),  # by which the head is found from the file's end
        ):
            self.file.write(piece)
            self.size += len(piece)
            self.crc = crc32(piece, self.crc)
        return address

    def close(self) -> None:
        if self.file:
            try:
                self.file.close()
            except OSError:
                pass
            remove(DRAFT)

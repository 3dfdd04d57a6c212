"""Writes a plan's records, to the flash or to RAM, and puts them in the old plan's place."""

import os
import struct
from binascii import crc32

from istiwa import asset, const
from istiwa.store.plan import FILE, RECORD_HEAD, Plan

if False:  # types only
    from collections.abc import Generator
    from typing import Any

_DRAFT = const("~plan")  # only other drafts sort after it: see files.py


def stamp() -> int:
    """Names the release and the stored settings. Damage to either changes it too."""
    crc = 0
    for path in (asset("istiwa/manifest.json"), "settings.json", "settings.bak"):
        try:
            with open(path, "rb") as file:
                while data := file.read(512):
                    crc = crc32(data, crc)
        except OSError:
            crc ^= 1
    return crc


def remove(path: str) -> None:
    try:
        os.remove(path)
    except OSError:
        pass


class Draft:
    def __init__(self) -> None:
        self._records: list[bytes] = []
        self._file: Any = None
        self._size = self._crc = 0

    def open(self) -> None:
        """Without this, the records stay in RAM."""
        self._file = open(_DRAFT, "wb")

    def write(self, data: "Any") -> int:
        """Stores text or bytes as a record, and gives its address; for nothing, 0."""
        if not data:
            return 0
        data = data.encode() if type(data) is str else data
        if not self._file:
            self._records.append(data)
            return len(self._records)
        address = self._size // 4 + 1
        for piece in (
            struct.pack(RECORD_HEAD, len(data), crc32(data)),
            data,
            bytes(-len(data) % 4),
            struct.pack("<H", address),  # by which the head is found from the file's end
        ):
            self._file.write(piece)
            self._size += len(piece)
            self._crc = crc32(piece, self._crc)
        return address

    def steps(self) -> "Generator[None, None, None]":
        """Reads the draft back, as a worn flash takes writes and stores something else."""
        if self._file:
            self._file.close()
            crc = 0
            with open(_DRAFT, "rb") as file:
                while data := file.read(512):
                    crc = crc32(data, crc)
                    yield
            if crc != self._crc:
                raise OSError("garbled")

    def commit(self) -> Plan:
        if self._file:
            os.rename(_DRAFT, FILE)
        else:
            remove(FILE)  # out of date, and its room may be all that the next one needs
        return Plan(self._records or None)

    def close(self) -> None:
        if self._file:
            try:
                self._file.close()
            except OSError:
                pass
            remove(_DRAFT)

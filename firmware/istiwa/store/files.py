"""Files that survive a power cut, and that show it when the flash has garbled them."""

import json
import os
from binascii import crc32

from istiwa import const

if False:  # types only
    from typing import Any

_ENOENT = const(2)
# A sealed file is a JSON object whose first member is the CRC-32 of all that follows it.
# littlefs checks its own metadata only, and one flipped digit would be another city.
SEAL = b'{"crc": "%08x"'
_SEAL_BYTES = const(18)
# After a power cut in a rename between two metadata blocks, littlefs 2.11 hides the entry that
# sorts next after the old name until the next write. Only other drafts start with a tilde.
_DRAFT = const("~~draft")
_STATE = const("state.json")


def read(path: str) -> bytes | None:
    """None where there is no such file. One that can't be read is damaged, and seems empty."""
    try:
        with open(path, "rb") as file:
            return file.read()
    except OSError as error:
        return None if error.errno == _ENOENT else b""


def unseal(data: bytes | None) -> "dict[str, Any] | None":
    """None unless the seal fits."""
    if not data or not data.startswith(SEAL % crc32(memoryview(data)[_SEAL_BYTES:])):
        return None
    values: dict[str, Any] = json.loads(data)
    del values["crc"]
    return values


class State:
    """What the clock learns as it runs. Each part keeps its own key in `values`."""

    def __init__(self) -> None:
        data = read(_STATE)
        values = unseal(data)
        self.damaged = data is not None and values is None
        self.values: dict[str, Any] = values or {"format": 1}

    def save(self) -> None:
        pieces: list[bytes] = []  # a worn heap may have no block for the whole
        crc = 0
        for key, value in self.values.items():
            pieces += b', "%s": ' % key.encode(), json.dumps(value).encode()
        pieces.append(b"}")
        for data in pieces:
            crc = crc32(data, crc)
        with open(_DRAFT, "wb") as file:
            for data in [SEAL % crc] + pieces:
                file.write(data)
        os.rename(_DRAFT, _STATE)  # atomic on littlefs

    def update(self, key: str, value: object) -> None:
        """Stores `value`, or for None removes the key. If that fails, nothing has changed."""
        before = self.values.copy()
        try:
            self.values[key] = value
            if value is None:
                del self.values[key]
            self.save()
        except Exception:
            self.values = before
            raise

"""Files that survive a power cut, and that show it when the flash has garbled them."""

import json
import os
from binascii import crc32

from istiwa import const

if False:  # types only
    from typing import Any

_STATE_FORMAT = const(1)
# A sealed file is a JSON object whose first member is the CRC-32 of all that follows it.
# littlefs checks its own metadata only, and one flipped digit would be another city.
SEAL = b'{"crc": "'
_SEAL_BYTES = const(20)


def read(path: str) -> bytes | None:
    """None where there is no such file, or it can't be read."""
    try:
        with open(path, "rb") as file:
            return file.read()
    except OSError:
        return None


def write_atomic(path: str, data: bytes | str) -> None:
    draft = path + ".new"
    with open(draft, "wb") as file:
        file.write(data.encode() if isinstance(data, str) else data)
    os.rename(draft, path)  # atomic on littlefs


def _seal_of(body: memoryview) -> bytes:
    return SEAL + f'{crc32(body):08x}", '.encode()


def seal(values: "dict[str, Any]") -> bytes:
    body = memoryview(json.dumps(values).encode())[1:]
    return _seal_of(body) + body


def unseal(data: bytes | None) -> "dict[str, Any] | None":
    """None unless `data` is just what `seal` gave."""
    if not data or not data.startswith(_seal_of(memoryview(data)[_SEAL_BYTES:])):
        return None
    values: dict[str, Any] = json.loads(data)
    del values["crc"]
    return values


class State:
    """What the clock learns as it runs. Each part keeps its own key in `values`."""

    def __init__(self, path: str = "state.json") -> None:
        self._path = path
        data = read(path)
        values = unseal(data)
        self.damaged = data is not None and values is None
        self.values: dict[str, Any] = values or {"format": _STATE_FORMAT}

    def save(self) -> None:
        write_atomic(self._path, seal(self.values))

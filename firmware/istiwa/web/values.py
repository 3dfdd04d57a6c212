"""Values as the API's JSON carries them."""

import hashlib
from binascii import hexlify

from istiwa import BadInput, const

if False:  # types only
    from typing import Any

    from istiwa.app import App

UNIX_2000_MS = 946_684_800_000
_CENTURY_MS = const(3_155_760_000_000)


def text_of(values: "dict[str, Any]", name: str) -> str:
    value = values.get(name, "")
    if type(value) is not str:
        raise BadInput(name + " must be text in quotes", "type", name)
    return value


def utc_ms(values: "dict[str, Any]") -> int:
    value = values.get("unix_ms", 0)
    if type(value) is not int:
        raise BadInput("unix_ms must be a whole number", "type", "unix_ms")
    if not _CENTURY_MS // 5 <= value - UNIX_2000_MS < _CENTURY_MS:
        raise BadInput("unix_ms must be a time from 2020 to 2099", "time_range")
    return value - UNIX_2000_MS


def revision(app: "App") -> bytes:
    """From the settings' seal; salted, since that would let one test guesses at the Wi-Fi's key."""
    data = app.state.values.get("web", {}).get("salt", "").encode()
    try:
        with open("settings.json", "rb") as file:
            data += file.read(18)
    except OSError:
        pass
    return hexlify(hashlib.sha256(data).digest()[:6])


def report(error: BadInput) -> "dict[str, Any]":
    return {
        "error": error.code,
        "field": error.field,
        "values": error.values,
        "message": str(error),
    }

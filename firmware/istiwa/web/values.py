"""Values as the API's JSON carries them."""

import json

from istiwa import BadInput, const

if False:  # types only
    from typing import Any

UNIX_2000_MS = 946_684_800_000
_CENTURY_MS = const(3_155_760_000_000)


def describe(error: BadInput) -> object:
    return {
        "error": error.code,
        "field": error.field,
        "values": error.values,
        "message": str(error),
    }


def parse_object(body: bytes) -> "dict[str, Any]":
    try:
        values = json.loads(body)
    except ValueError:
        values = None
    if type(values) is not dict:
        raise BadInput("the body must be a JSON object", "bad_request")
    return values


def member(values: "dict[str, Any]", name: str, default: "Any") -> "Any":
    value = values.get(name, default)
    if type(value) is not type(default):
        raise BadInput(f"{name} must be {type(default).__name__}", "type", name)
    return value


def utc_ms(given: "dict[str, Any]") -> int:
    since_2000_ms: int = member(given, "unix_ms", 0) - UNIX_2000_MS
    if not _CENTURY_MS // 5 <= since_2000_ms < _CENTURY_MS:
        raise BadInput("unix_ms must be a time from 2020 to 2099", "time_range")
    return since_2000_ms

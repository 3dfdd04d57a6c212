"""Values as the API's JSON carries them, and as a job, the replies to a refusal or a change."""

import hashlib
import json
from binascii import hexlify

from istiwa import BadInput, const
from istiwa.settings.lines import tidy
from istiwa.web.visit import JSON

if False:  # types only
    from typing import Any

    from istiwa.app import App
    from istiwa.web.service import Service
    from istiwa.web.visit import Request

UNIX_2000_MS = 946_684_800_000
_CENTURY_MS = const(3_155_760_000_000)
_STATUSES = const(
    b" login 401 foreign 403 wrong_password 403 wrong_code 403 button 403 not_found 404"
    b" page_old 404 sound_none 409 sound_missing 409 sound_no_card 409 sound_no_track 409"
    b" sound_busy 409 stale 412 wait 429"
)


def _describe(error: BadInput) -> "dict[str, Any]":
    return {
        "error": error.code,
        "field": error.field,
        "values": error.values,
        "message": str(error),
    }


def _text(remark: "Any") -> bytes:
    return json.dumps(remark if type(remark) is dict else _describe(remark)).encode()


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


async def run(web: "Service", request: "Request", result: "Any") -> "Any":
    """`result` is an error, or what `saving` gave; or after planning, what this job gave."""
    app = web.app
    tidy()
    if isinstance(result, BadInput):
        status = int(_STATUSES.partition(b" %s " % result.code.encode())[2][:3] or b"400")
        return status, JSON, [json.dumps(_describe(result)).encode()]
    if isinstance(result, Exception):
        app.log.failed("web", result)
        return (503 if type(result) is MemoryError else 500,)
    if request.route == b"POST preview":
        result, slip = result
        result["doubt"] = slip and _describe(slip)
        return 200, JSON, [json.dumps(result).encode()]
    if type(result) is list:
        # Now, since another phone may save before the plan is made.
        headers, remarks = JSON + b'ETag: "%s"\r\n' % revision(app), result
        if request.stale:
            return headers, remarks
    else:
        headers, remarks = result
        if request.stale:
            text = "the settings are stored, but the clock has yet to plan with them"
            remarks.append(BadInput(text, "not_planned"))
        elif name := app.view.plan.head["held"]:
            text = name + " keeps its old times this once"
            remarks.append(BadInput(text, "from_next_time", "", (name,)))
    source = [b'{"remarks": [' if remarks else b"{}"]
    while remarks:
        source += _text(remarks.pop(0)), b", " if remarks else b"]}"
    return 200, headers, source

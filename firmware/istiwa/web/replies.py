"""A job: the reply to a refusal or a change."""

import asyncio
import json
import os

from istiwa import BadInput, const
from istiwa.settings.files import tidy
from istiwa.web.values import report, revision

if False:  # types only
    from typing import Any

    from istiwa.web.service import Request, Service

_STATUSES = const(
    b" login 401 foreign 403 wrong_password 403 wrong_code 403 button 403 not_found 404"
    b" page_old 404 sound_none 409 sound_missing 409 sound_no_card 409 sound_no_track 409"
    b" sound_busy 409 update_busy 409 stale 412 wait 429"
)


async def run(web: "Service", request: "Request", result: "Any") -> "Any":
    """`result` is an error, a preview with its doubt, or remarks."""
    app = web.app
    if request.keys is None:
        tidy()
    if request.keys is not None:  # they are stored, so nothing that follows can refuse them
        if isinstance(result, Exception):
            app.log.failed("web", result)
            result = []
        result[:0] = request.remarks
        if request.stale:
            text = "the settings are stored, but the clock has yet to plan with them"
            result.append(BadInput(text, "not_planned"))
        elif name := app.view.plan.head["held"]:
            text = name + " keeps its old times this once"
            result.append(BadInput(text, "from_next_time", "", (name,)))
    elif isinstance(result, BadInput):
        status = int(_STATUSES.partition(b" %s " % result.code.encode())[2][:3] or b"400")
        return status, b"", [json.dumps(report(result)).encode()]
    elif isinstance(result, Exception):
        app.log.failed("web", result)
        return (503 if type(result) is MemoryError else 500,)
    elif request.route == b"POST preview":
        result, slip = result
        result["doubt"] = slip and report(slip)
        return 200, b"", [json.dumps(result).encode()]
    source = []
    while result:
        remark = result.pop(0)
        if type(remark) is not str:
            source.append(json.dumps(remark if type(remark) is dict else report(remark)).encode())
        elif remark in os.listdir():  # from noting.py, unless mending has tidied it away
            with open(remark, "rb") as file:
                for line in file:
                    source.append(line)
                    await asyncio.sleep_ms(0)
    tidy()
    for at in range(len(source)):
        source[at] = (b"," if at else b'{"remarks": [') + source[at]
    source.append(b"]}" if source else b"{}")
    return 200, b'ETag: "%s"\r\n' % revision(app), source

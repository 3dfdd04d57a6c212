"""A job: sends a plan that is made for one day and never played. The page decodes it."""

from istiwa import BadInput, const, jobs
from istiwa.settings.files import tidy
from istiwa.web.values import utc_ms

if False:  # types only
    from typing import Any

    from istiwa.web.service import Request, Service

_FILE = const("~s-plan")  # where adopting.py puts it. It is tidied away with the settings' drafts


async def run(web: "Service", request: "Request") -> "Any":
    day = utc_ms(await jobs.run("web.body", web, request)) // 86_400_000
    try:
        await jobs.run("replanning", web.app, True, day)
    except OSError as error:
        raise BadInput("the flash could not take the plan: " + repr(error), "storage")
    request.result = 200, b"Content-Type: application/octet-stream\r\n", [_FILE]
    await jobs.run("web.visit", web, request)  # here, so that no other request replaces the file
    tidy()
    await jobs.run("settings.loading")  # which makes their copy again, if that has lent its room
    return 200

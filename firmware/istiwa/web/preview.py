"""A job: what the clock would show with settings that are not saved yet."""

import istiwa.settings.items  # noqa: F401  # held, so that every step knows the same class
from istiwa import BadInput, jobs
from istiwa.web.routes import describe
from istiwa.web.values import utc_ms

if False:  # types only
    from istiwa.app import App
    from istiwa.web.request import Request


async def run(app: "App", request: "Request") -> object:
    try:
        settings = await jobs.run("web.body", request, "bad_request", b'"changes":')
        if "changes" in settings:
            raise BadInput("changes must be named values in { }", "type", "changes")
        utc_s = utc_ms(settings) // 1000
        slip = (await jobs.run("web.changes", app, settings, [], False))[1]
        day = utc_s // 86400
        almanac = await jobs.run("planner.almanac", settings, range(day - 1, day + 3))
        result = await jobs.run("planner.preview", settings, almanac, utc_s)
    finally:
        await jobs.run("settings.drafts")
    result["doubt"] = slip and describe(slip)
    return result

"""A job: a save, a restore or a preview. It is small, as the planner runs under it."""

import istiwa.settings.items  # noqa: F401  # held, so that every step knows the same class
from istiwa import BadInput, jobs

if False:  # types only
    from typing import Any

    from istiwa.web.service import Request, Service


async def run(web: "Service", request: "Request") -> "Any":
    """Gives a preview and its doubt, or remarks, or the job that is to add to them."""
    app, preview = web.app, request.route == b"POST preview"
    settings = await jobs.run("web.body", web, request)
    utc_s = preview and settings.pop("unix_ms")
    keys, remarks, slip = await jobs.run(
        "web.changes", app, settings, request.route == b"POST restore"
    )
    if len(settings["timetable"]):
        await jobs.run("hisab.table_check", settings, keys)
    if preview:
        wanted = range(utc_s // 86400 - 1, utc_s // 86400 + 3)
        almanac = await jobs.run("planner.almanac", jobs, settings, wanted)
        if almanac:
            await jobs.run("planner.jamaah", settings, almanac, wanted, lambda *_: None)
        return [await jobs.run("planner.preview", settings, almanac, utc_s), slip]
    if keys or app.notice:
        try:
            await jobs.run("settings.storing", jobs, app.log, settings)
        except OSError as error:
            raise BadInput("the settings could not be stored: " + repr(error), "storage")
        app.stale = request.stale = True  # the plan follows even if this request goes no further
        request.keys, request.remarks = keys, remarks
        app.view.live.pop(app.notice, None)
        app.notice = ""
        app.log.add("settings", " ".join(sorted(keys)[:20]))
        app.log.flush()  # the flash is being written anyway, and the planner needs the RAM
        settings.clear()
        if remarks:
            await jobs.run("web.noting", remarks, "~s-remarks on the file")
        return "web.remarking"
    return remarks

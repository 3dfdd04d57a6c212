"""A job: changes or restores the settings. It is small, as the planner runs under it."""

import istiwa.settings.items  # noqa: F401  # held, so that every step knows the same class
from istiwa import BadInput, jobs

if False:  # types only
    from typing import Any

    from istiwa.app import App
    from istiwa.web.request import Request


async def run(app: "App", request: "Request", backup: bool) -> "Any":
    """Gives what `saved` needs."""
    remarks: list[Any] = []
    value = request.headers.get(b"if-match", b"*")
    if value != b"*" and await jobs.run("web.revision", app) not in value:
        raise BadInput("the settings have changed since they were read", "stale")
    try:
        settings = await jobs.run("web.body", request, "bad_file" if backup else "bad_request")
        keys = (await jobs.run("web.changes", app, settings, remarks, backup))[0]
        if keys or app.notice:
            utc_s = app.clock.now_s() if app.clock.trusted else None
            value = await jobs.run("planner.misses", settings, keys, utc_s)
            remarks += await jobs.run("planner.remarks", settings, keys, utc_s, value)
            try:
                await jobs.run("settings.writing", settings)
            except OSError as error:
                raise BadInput("the settings could not be stored: " + repr(error), "storage")
            app.stale = True  # so that the plan follows even if this request goes no further
            app.view.live.pop(app.notice, None)
            app.notice = ""
            app.log.add("settings", " ".join(sorted(keys)[:20]))
    finally:
        await jobs.run("settings.drafts")
    return app.stale, remarks, await jobs.run("web.revision", app)

"""A job: the last of the remarks on a save, on what won't be heard. Then it sends the reply."""

from istiwa import jobs

if False:  # types only
    from istiwa.web.service import Request, Service


async def run(web: "Service", request: "Request") -> int:
    """remarking.py has left the settings in `request.source`."""
    app, keys = web.app, request.keys
    settings, request.source = request.source, None
    utc_s = app.clock.now_s() if app.clock.trusted else None
    if found := await jobs.run("planner.coming_year", jobs, settings, keys, utc_s):
        found = await jobs.run("planner.clashes", jobs, settings, *found)
        settings.clear()
        settings = (await jobs.run("settings.loading"))[0]
    parts = ("buzzer", app.board.buzzer), ("audio", app.board.player), ("relay", app.board.relay)
    missing = [name for name, part in parts if not part]
    found = await jobs.run("planner.unheard", settings, keys, utc_s, missing, found)
    settings.clear()
    request.result = await jobs.run("web.noting", found, "~s-remarks on sounds")
    await jobs.run("web.visit", web, request)  # here, as a long reply must not wait under a job
    return 200

"""A job: the remarks on a save. They may be large, so they are made once the plan is."""

import istiwa.settings.items  # noqa: F401  # held, so that every step knows the same class
from istiwa import jobs

if False:  # types only
    from typing import Any

    from istiwa.web.service import Request, Service


async def run(web: "Service", request: "Request") -> "Any":
    app, keys = web.app, request.keys
    settings = (await jobs.run("settings.loading"))[0]
    panel = app.board.panel
    remarks = panel and await jobs.run("planner.unpictured", settings, keys, panel.height >= 16)
    del settings["mosque_name"], settings["place"], settings["ntp_servers"]  # long, and not needed
    utc_s = app.clock.now_s() if app.clock.trusted else None
    found: list[Any] = []
    almanac: Any = {}
    while days := await jobs.run("planner.misses", settings, keys, utc_s, almanac, found):
        almanac = await jobs.run("planner.almanac", jobs, settings, days)
    return await jobs.run("planner.remarks", settings, keys, utc_s, found) + (remarks or [])

"""A job: the remarks on a save. They may be large, so they are made once the plan is."""

import istiwa.settings.items  # noqa: F401  # held, so that every step knows the same class
from istiwa import jobs

if False:  # types only
    from typing import Any

    from istiwa.web.service import Request, Service


async def run(web: "Service", request: "Request") -> "Any":
    app, keys = web.app, request.keys
    settings = (await jobs.run("settings.loading"))[0]
    utc_s = app.clock.now_s() if app.clock.trusted else None
    if earlier := await jobs.run("planner.coming_year", jobs, settings, keys, utc_s):
        earlier = await jobs.run("planner.clashes", jobs, settings, *earlier)
        settings.clear()
        settings = (await jobs.run("settings.loading"))[0]
    parts = ("buzzer", app.board.buzzer), ("audio", app.board.player), ("relay", app.board.relay)
    missing = [name for name, part in parts if not part]
    earlier = await jobs.run("planner.unheard", settings, keys, utc_s, missing, earlier)
    panel = app.board.panel
    remarks = panel and await jobs.run("planner.unpictured", settings, keys, panel.height >= 16)
    del settings["place"], settings["ntp_servers"]  # long, and not needed
    settings["mosque_name"] = bool(settings["mosque_name"])
    found: list[Any] = []
    almanac: Any = {}
    while days := await jobs.run("planner.misses", settings, keys, utc_s, almanac, found):
        almanac = await jobs.run("planner.almanac", jobs, settings, days)
    texts = []
    if any(key in keys for key in "announcements cash officers tarawih_officers".split()):
        now_s = utc_s and utc_s + await jobs.run("hisab.zone", settings["zone_rule"], utc_s)
        texts = await jobs.run("planner.unshown", settings, keys, (now_s or 0) // 60)
    if "pages" in keys and "temperature" in settings["pages"]:
        if not app.board.rtc or app.board.rtc["kind"] != "ds3231":
            texts.append(("pages", "no_sensor", "has temperature, which needs a DS3231"))
    texts += earlier
    return await jobs.run("planner.remarks", settings, keys, found, texts) + (remarks or [])

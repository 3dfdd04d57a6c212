"""A job: the remarks on a save. They may be large, so they are made once the plan is."""

import istiwa.settings.items  # noqa: F401  # held, so that every step knows the same class
from istiwa import const, jobs

if False:  # types only
    from typing import Any

    from istiwa.web.service import Request, Service

# No later stage asks more of these than whether they are set.
_WORDY = const(
    "mosque_name announcements cash officers tarawih_officers phrases pictures card page_s place"
    " zone wifi_ssid wifi_password ntp_servers"
)


async def run(web: "Service", request: "Request") -> int:
    app, keys = web.app, request.keys
    utc_s = app.clock.now_s() if app.clock.trusted else None
    settings = (await jobs.run("settings.loading"))[0]
    remarks = await jobs.run("web.proofing", app, settings, keys, utc_s)
    await jobs.run("web.noting", remarks, "~s-remarks on texts")
    for key in _WORDY.split():
        settings[key] = bool(settings[key])
    found: Any = []
    values: Any = {}
    while days := await jobs.run("planner.misses", settings, keys, utc_s, values, found):
        values = await jobs.run("planner.almanac", jobs, settings, days)
    values = await jobs.run("planner.remarks", settings, keys, found, [])
    await jobs.run("web.noting", values, "~s-remarks on times")
    if found := await jobs.run("planner.coming_year", jobs, settings, keys, utc_s):
        found = await jobs.run("planner.clashes", jobs, settings, *found)
        settings.clear()
        settings = (await jobs.run("settings.loading"))[0]
        for key in _WORDY.split():
            del settings[key]
    parts = ("buzzer", app.board.buzzer), ("audio", app.board.player), ("relay", app.board.relay)
    missing = [name for name, part in parts if not part]
    found = await jobs.run("planner.unheard", settings, keys, utc_s, missing, found)
    settings.clear()
    await jobs.run("web.noting", found, "~s-remarks on sounds")
    request.result = remarks + found + values
    await jobs.run("web.visit", web, request)  # here, so that no other save replaces the files
    return 200

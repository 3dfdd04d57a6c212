"""A job: the remarks on a save. They may be large, so they are made once the plan is."""

from istiwa import const, jobs

if False:  # types only
    from typing import Any

    from istiwa.web.service import Request, Service

# No later stage asks more of these than whether they are set.
_WORDY = const(
    "mosque_name announcements cash officers tarawih_officers phrases pictures card page_s place"
    " zone wifi_ssid wifi_password ntp_servers"
)


async def run(web: "Service", request: "Request") -> str:
    app, keys = web.app, request.keys
    utc_s = app.clock.now_s() if app.clock.trusted else None
    settings = (await jobs.run("settings.loading"))[0]
    values = await jobs.run("web.proofing", app, settings, keys, utc_s)
    request.remarks += await jobs.run("web.noting", values, "~s-remarks on texts")
    for key in _WORDY.split():
        settings[key] = bool(settings[key])
    found: Any = []
    values = {}
    while days := await jobs.run("planner.misses", settings, keys, utc_s, values, found):
        values = await jobs.run("planner.almanac", jobs, settings, days)
    values = await jobs.run("planner.remarks", settings, keys, found, [])
    request.remarks += await jobs.run("web.noting", values, "~s-remarks on times")
    for key in _WORDY.split():
        del settings[key]
    request.source = settings
    return "web.foreseeing"

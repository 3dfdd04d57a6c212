"""A job: the remarks on texts and pages that this clock won't show as they were set."""

from istiwa import jobs

if False:  # types only
    from typing import Any

    from istiwa.app import App
    from istiwa.settings import Settings


async def run(app: "App", settings: "Settings", keys: list[str], utc_s: "int | None") -> "Any":
    panel, remarks = app.board.panel, []
    if any(key in keys for key in "announcements cash officers tarawih_officers".split()):
        now_s = utc_s and utc_s + await jobs.run("hisab.zone", settings["zone_rule"], utc_s)
        remarks = await jobs.run("planner.unshown", settings, keys, (now_s or 0) // 60)
    if "pages" in keys and "temperature" in settings["pages"]:
        if not app.board.rtc or app.board.rtc["kind"] != "ds3231":
            remarks.append(("pages", "no_sensor", "has temperature, which needs a DS3231"))
    if panel:
        remarks += await jobs.run("planner.unpictured", settings, keys, panel.height >= 16)
    return remarks

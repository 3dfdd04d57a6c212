"""A plan's first stage: chooses its days, and shares the settings out."""

import json

from istiwa import const, jobs
from istiwa.store.plan_stamp import stamp

if False:  # types only
    from typing import Any

    from istiwa.app import App
    from istiwa.store.plan_draft import Draft

_RENEW_S = const(30240)  # for each of a plan's days, so that 40 are renewed after 14
_IN_HAND = const(8)  # days at least, with the one on which it was made
_EXTEND_S = const(60)  # a short plan is quick to make, and saves come in bursts
_RETRY_FLASH_S = const(21600)
# The attempts. The second has the room of the settings' copy, and the third a spare release's too.
_IN_SPARE = const(2)
_SHORT = const(3)
_IN_RAM = const(4)
# What the resident parts need of the settings.
_CONFIG = const(
    "wifi_ssid wifi_password ntp_servers scroll_speed theme layout panels_wide panels_high volume"
    " prayer_volume quiet_min relay_lead_s relay_hold_s relay_bell language tarhim_track"
    " adzan_track"
)
_ALSO_IN_CUES = const(4)  # of those, at the end
# No stage after the almanac needs these. One left off the list only costs RAM.
_RECKONED = const(
    "elevation_m method authority place_class asar subuh_angle_deg isya_angle_deg isya_after_min"
    " maghrib_angle_deg sun_hour_ut night_cap polar_rule margin_min correction_min"
)
# With none of these, planner/occasions.py has nothing to do.
_OCCASIONS = const(
    "iqomah_rules iqomah_table ramadan_iqomah_min jumat_later eid_at takbiran_min sahur_min"
    " bell_timetable playlists card"
)


async def run(
    app: "App", settings: "Any", draft: "Draft", urgent: bool, attempt: int, day: int
) -> "Any":
    """Gives the head, the days in UTC, and the settings that are needed after the almanac."""
    config = {key: settings[key] for key in _CONFIG.split()}
    config["placed"] = settings["latitude"] is not None
    if "temperature" in settings["pages"]:
        config["temperature"] = settings["temperature_offset_c"]
    if app.player.lost:  # the time need not wait for the rest
        await jobs.run("configuring", app, config, settings["zone_rule"])
    if attempt == _IN_SPARE:
        await jobs.run("store.spare", app.log)
    if attempt == _IN_RAM:
        for key in "announcements cash officers tarawih_officers arabic pictures playlists".split():
            settings[key] = ()  # which it has no room for
    else:
        draft.open()
    now_s = app.clock.now_s()
    today = now_s // 86400
    if day and config["placed"]:
        days, renew_s = range(day - 1, day + 2), 0
    elif not (config["placed"] and app.clock.trusted):
        days, renew_s = range(0), -now_s
    elif attempt >= _SHORT:
        days, renew_s = range(today, today + 2), _RETRY_FLASH_S
    elif urgent:
        days, renew_s = range(today, (now_s + 3600) // 86400 + 1), _EXTEND_S
    else:
        count = app.board.spec["days"]
        days = range(today - 1, today + count)
        renew_s = min(count * _RENEW_S, (count - _IN_HAND) * 86400)
    head = {
        "stamp": stamp(),
        "config": draft.write(json.dumps(config)),
        "place": (settings["latitude"], settings["longitude"]),
        "renew_s": now_s + renew_s,
        "held": "",
        "bells": bool(days) and any(settings[key] for key in _OCCASIONS.split()),
        "day": 0,
        "days": (),
    }
    if 0 < attempt < _SHORT:
        draft.lent = await jobs.run("settings.lending")  # after the stamp, which names the copy
    for key in _CONFIG.split()[:-_ALSO_IN_CUES] + ["place", "zone"]:
        del settings[key]
    names = _RECKONED.split()
    later = {key: settings[key] for key in settings if key not in names}
    later["timetable"] = len(settings["timetable"])
    later["shown"] = app.board.spec.get("shown", "")
    return head, days, later

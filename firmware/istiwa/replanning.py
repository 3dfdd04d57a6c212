"""The job that makes a plan and hands it to the player. One stage is in RAM at a time."""

import json

from istiwa import asset, const, jobs
from istiwa.store.plan_draft import Draft, stamp

if False:  # types only
    from typing import Any

    from istiwa.app import App

_DAYS = const(40)
_RENEW_S = const(1_209_600)  # which leaves over three weeks in hand
_EXTEND_S = const(60)  # a short plan is quick to make, and saves come in bursts
_RETRY_FLASH_S = const(21600)
# What the resident parts need of the settings.
_CONFIG = const(
    "language wifi_ssid wifi_password ntp_servers scroll_speed panels_wide panels_high"
    " volume relay_lead_s relay_hold_s tarhim_track adzan_track"
)


async def _settings(app: "App", head: "dict[str, Any]") -> "Any":
    settings, notice = await jobs.run("settings.loading")
    if notice:
        app.log.add("error", notice)
        app.view.live[notice] = ()
        app.notice = notice
    config = {key: settings[key] for key in _CONFIG.split()}
    config["placed"] = settings["latitude"] is not None
    head["place"] = settings["latitude"], settings["longitude"]
    head["stamp"], head["config"] = stamp(), app.config if config == app.config else config
    if app.player.lost:  # the time need not wait for the rest
        await jobs.run("configuring", app, config, settings["zone_rule"])
    return settings


async def _write(
    app: "App", head: "dict[str, Any]", days: range, draft: Draft, in_ram: bool
) -> None:
    settings, write, player = await _settings(app, head), draft.write, app.player
    if in_ram:
        settings["announcements"] = ()  # which it has no room for
    else:
        draft.open()
    messages = await jobs.run("planner.messages", settings, write)
    for key in "announcements mosque_name place zone wifi_ssid wifi_password ntp_servers".split():
        del settings[key]  # the longest, and no stage needs them now
    # A day in UTC touches the local days on both sides, and their adzans the next ones.
    near = range(days[0] - 2, days[-1] + 3) if app.clock.trusted else range(0)
    almanac = await jobs.run("planner.almanac", jobs, settings, near)
    settings["timetable"] = len(settings["timetable"])  # all that the pages ask of it
    with open(asset(settings["language"] + ".words"), "rb") as file:
        words = file.read()
    scenes = await jobs.run("planner.scenes", words, write)
    head["pages"] = scenes[3][:1], None if head["config"]["placed"] else scenes[3][1:]
    if almanac:
        near = range(days[0] - 1, days[-1] + 2)
        pages = await jobs.run(
            "planner.pages", settings, almanac, words, write, scenes[2], messages, near
        )
        words = messages = b""
        since_s, playing = player.since_s, None
        if player.cue and not player.lost:
            playing = player.cue, app.view.plan.head["place"], since_s
        head.update(
            await jobs.run("planner.cues", settings, almanac, write, scenes, pages, days, playing)
        )
    else:
        since_s = head["renew_s"] = 0
    write(json.dumps(head))
    await jobs.paced(draft.steps())
    app.view.plan, app.view.pages = draft.commit(), None
    # The new plan may have a call in the seconds that it took to make.
    player.since_s = min(player.since_s, since_s or player.since_s)


async def run(app: "App", urgent: bool) -> bool:
    now_s = app.clock.now_s()
    today = now_s // 86400
    if urgent:
        days, renew_s = range(today, (now_s + 3600) // 86400 + 1), _EXTEND_S
    else:
        days, renew_s = range(today - 1, today + _DAYS), _RENEW_S
    for in_ram in (False, False, True):
        head = {"renew_s": now_s + renew_s, "held": "", "day": 0, "days": ()}
        draft = Draft()
        try:
            await _write(app, head, days, draft, in_ram)
            break
        except OSError as error:
            if in_ram:
                raise
            app.log.failed("plan", error)
            days, renew_s = range(today, today + 2), _RETRY_FLASH_S
        finally:
            draft.close()
    await jobs.run("configuring", app, app.view.plan.head["config"])
    app.stale = False
    return True

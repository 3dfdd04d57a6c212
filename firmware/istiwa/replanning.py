"""The job that makes a plan and hands it to the player. One stage is in RAM at a time."""

import json

from istiwa import asset, const, jobs
from istiwa.hisab.zone import Zone
from istiwa.store.plan import stamp
from istiwa.store.plan_draft import Draft

if False:  # types only
    from collections.abc import Iterator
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


def _unless_needed(app: "App", days: range) -> "Iterator[int]":
    """A long plan ends early for whoever is waiting for a new one."""
    for day in days:
        if day > days[0] + 2 and (app.stale or app.player.lost):
            return
        yield day


async def _make(
    app: "App", settings: "Any", head: "dict[str, Any]", days: range, in_ram: bool
) -> None:
    almanac = None
    if days:  # a day in UTC touches the local days on both sides, and their adzans the next ones
        almanac = await jobs.run("planner.almanac", settings, range(days[0] - 2, days[-1] + 3))
    draft = Draft(in_ram)
    try:
        # RAM has no room for the announcements.
        shown = (
            {"mosque_name": settings["mosque_name"], "announcements": ()} if in_ram else settings
        )
        messages = await jobs.run("planner.messages", shown, draft.write)
        with open(asset(settings["language"] + ".words"), "rb") as file:
            words = file.read()
        player, old, now_s = app.player, app.view.plan, app.clock.now_s()
        playing = None
        if player.cue and not player.lost:
            now_s = player.since_s
            playing = player.cue, old.head["place"], now_s
        head.update(
            await jobs.run(
                "planner.plan",
                *(settings, almanac, words, messages, draft.write),
                *(_unless_needed(app, days), playing),
            )
        )
        if len(head["days"]) < len(days):
            head["renew_s"] = now_s + _EXTEND_S
        draft.write(json.dumps(head).encode())
        await jobs.paced(draft.steps())
        app.view.plan = draft.commit()
    finally:
        draft.close()
    # The new plan may have a call in the seconds that it took to make.
    player.since_s = min(player.since_s, now_s)
    app.view.pages = None


async def run(app: "App") -> None:
    urgent = app.stale or app.player.lost or app.view.plan.damaged
    settings, notice = await jobs.run("settings.loading")
    if notice:
        app.log.add("error", notice)
        app.view.live[notice] = ()
        app.notice = notice
    config = {key: settings[key] for key in _CONFIG.split()}
    config["placed"] = settings["latitude"] is not None
    head = {"stamp": stamp(), "config": config}
    now_s = app.clock.now_s()
    if not app.player.cue or app.player.lost:  # the time need not wait for the rest
        offset_s = Zone(settings["zone_rule"]).offset_s(now_s)
        app.player.offset_s = offset_s if config["placed"] else None
        await app.configure(config)
        app.player.tick()
    today = now_s // 86400
    ready = config["placed"] and app.clock.trusted
    if urgent:
        days, renew_s = range(today, (now_s + 3600) // 86400 + 1), _EXTEND_S
    else:
        days, renew_s = range(today - 1, today + _DAYS), _RENEW_S
    for attempt in range(3):
        head["renew_s"] = now_s + renew_s if ready else 0
        try:
            await _make(app, settings, head, days if ready else range(0), attempt == 2)
            break
        except OSError as error:
            if attempt == 2:
                raise
            app.log.failed("plan", error)
            days, renew_s = range(today, today + 2), _RETRY_FLASH_S
    app.stale = False
    if not config["placed"]:
        app.player.offset_s = None
    await app.configure(app.view.plan.head["config"])
    app.player.tick()

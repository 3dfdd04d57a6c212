"""A save neither swallows a call nor takes a prayer back: where it would, that one is held."""

from istiwa import const
from istiwa.planner.phases import IMSAK, prayer_steps

if False:  # types only
    from typing import Any

    from istiwa.planner.days import Days

_OVER = const(4)  # the step at which a prayer has ended
_SAME_PLACE_DEG = const(3)  # twelve minutes of the sun's way
_STILL_OWED_S = const(1800)
_EARLIEST_IMSAK_S = const(5400)  # before subuh, with every correction at its limit


def hold(days: "Days", cue: "Any", plan: "Any", now_s: int) -> str:
    """Given the old `plan` and its `cue`, changes `days`. Names a call that keeps its old time."""
    settings, place = days.settings, plan.head["place"]
    moved_deg = abs(place[0] - settings["latitude"]) + abs(place[1] - settings["longitude"])
    moved = moved_deg > _SAME_PLACE_DEG
    name, at = _prayer(days, cue, moved, now_s), cue.adzan + 1
    if at % 5 or plan.damaged or days.latest(now_s) != cue.adzan:
        return name
    day, _, adzan_s = days.adzan(at)
    if not (day.fasting and settings["imsak_alert"]):
        return name
    cue = plan.cue_at(max(cue.next_s - _EARLIEST_IMSAK_S, plan.head["day"] * 86400))
    while cue and cue.adzan < at and cue.call != IMSAK:
        cue = plan.cue_at(cue.until_s)
    if not cue or cue.call != IMSAK or (cue.call_s > now_s) == (day.utc_s(IMSAK) > now_s):
        return name
    held_s = cue.call_s
    if moved or held_s >= adzan_s:
        if held_s <= now_s:
            return name
        held_s = now_s // 60 * 60 + 60
    day.minutes[0] = days.almanac[day.day][0] = held_s // 60
    return name or IMSAK


def _prayer(days: "Days", cue: "Any", moved: bool, now_s: int) -> str:
    at = days.latest(now_s)
    if at == cue.adzan + 1:  # the coming adzan has been moved into the past
        _, prayer, adzan_s = days.adzan(at)
        if moved and now_s - adzan_s > _STILL_OWED_S:
            return ""  # nobody here was waiting for it
        # At its old time, unless that is another place's or no longer within the prayer's own.
        until_s = days.until_s(at)
        held_s = cue.next_s
        if moved or held_s >= until_s:
            held_s = min(held_s, now_s // 60 * 60 + 60)
        if held_s >= until_s:
            return ""
        days.held = at, held_s, 0, 0
        return prayer
    if moved or not 0 <= cue.adzan - at <= 1:
        return ""
    prayer = days.adzan(cue.adzan)[1]
    free = prayer_steps(days, cue.adzan)[:_OVER]
    days.held = cue.adzan, cue.adzan_s, cue.step, cue.start_s
    held = prayer_steps(days, cue.adzan)[:_OVER]
    return prayer if held != free and max(held[-1][2], free[-1][2]) > now_s else ""

"""A save neither swallows an adzan nor takes a prayer back: where it would, that one is held."""

from istiwa import const
from istiwa.planner.phases import prayer_steps

if False:  # types only
    from typing import Any

    from istiwa.planner.days import Days

_OVER = const(4)  # the step at which a prayer has ended
_SAME_PLACE_DEG = const(3)  # twelve minutes of the sun's way
_STILL_OWED_S = const(1800)


def hold(days: "Days", cue: "Any", place: "list[float]", now_s: int) -> str:
    """Given the old plan's `cue` and `place`, sets `days.held`. Names a prayer that it changes."""
    settings, at = days.settings, days.latest(now_s)
    moved_deg = abs(place[0] - settings["latitude"]) + abs(place[1] - settings["longitude"])
    moved = moved_deg > _SAME_PLACE_DEG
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

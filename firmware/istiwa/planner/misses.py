"""The days of a year on which a fixed iqomah or Jumat falls outside its prayer's time."""

from istiwa import const
from istiwa.hisab import PRAYERS
from istiwa.hisab.civil import weekday
from istiwa.planner.almanac import Almanac
from istiwa.planner.days import Days

if False:  # types only
    from collections.abc import Generator
    from typing import Any

_YEAR_DAYS = const(364)
_ANY_YEAR = const(10000)  # a day, for a clock that doesn't know the date
_FRIDAY = const(4)
_MOST_SPANS = const(8)  # the last takes in any more
# What can carry a prayer's time away from a fixed one.
_MOVING = const(
    " iqomah_at jumat_at jumat adzan_min latitude longitude zone_rule method asar timetable"
    " correction_min margin_min night_cap subuh_angle_deg isya_angle_deg isya_after_min "
)


def steps(
    settings: "dict[str, Any]", keys: list[str], utc_s: "int | None"
) -> "Generator[None, None, dict[str, list[int]]]":
    """For each fixed time that `keys` bear on: the count of days, then their spans."""
    fixed = dict(settings["iqomah_at"])
    if settings["jumat_at"] and settings["jumat"]:
        fixed["jumat"] = settings["jumat_at"]
    if not fixed or settings["latitude"] is None or not any(f" {k} " in _MOVING for k in keys):
        return {}
    days = Days(settings, Almanac(settings))
    days.jumat = False  # so that zuhur's own time is seen on Fridays too

    def fits(day: int, name: str) -> bool:
        if name == "jumat":
            at = day * 5 + 1
            return days.adzan(at)[2] <= days.utc_s(day, fixed[name]) < days.until_s(at)
        return bool(days.time(days.iqomah_s(day * 5 + PRAYERS.index(name))) == fixed[name])

    misses, before = {name: [0] for name in fixed}, None
    first = days.local_s(utc_s) // 86400 if utc_s else _ANY_YEAR
    for week in range(first, first + _YEAR_DAYS + 1, 7):
        # The sun is slow, so only a week whose ends differ is looked at day by day.
        now = {"": days.zone.offset_s(week * 86400)}
        for name in fixed:
            yield
            days.get(week)
            yield
            now[name] = fits(week, name)
        for day in range(week - 7, week) if before else ():
            for name, found in misses.items():
                if name == "jumat" and weekday(day) != _FRIDAY:
                    continue
                if now != before:
                    yield
                    days.get(day)
                    yield
                if not (now[name] if now == before else fits(day, name)):
                    found[0] += 1
                    apart = day - found[-1] > (7 if name == "jumat" else 1)
                    if apart and len(found) < 2 * _MOST_SPANS:
                        found += day, day
                    found[-1] = day
        before = now
    return misses

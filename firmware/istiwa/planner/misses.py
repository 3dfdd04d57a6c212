"""The days of a year on which a fixed iqomah or Jumat falls outside its prayer's time.

A year's almanac would not fit in RAM, so `steps` is run again with the days that it asks for.
"""

from istiwa import const
from istiwa.hisab import PRAYERS, rows
from istiwa.planner.days import Days

if False:  # types only
    from collections.abc import Generator
    from typing import Any

_YEAR_DAYS = const(364)
_ANY_YEAR = const(10000)  # a day, for a clock that doesn't know the date
_ROWS = const(12)  # at a time
_KNOWN = const(64)
# With the reckoning's inputs, these can carry a prayer's time away from a fixed one.
_MOVING = const(" iqomah_at jumat_at jumat adzan_min latitude longitude zone_rule timetable ")


def _missed(days: Days, day: int) -> int:
    settings, at, missed = days.settings, day * 5, _KNOWN
    for name, time in settings["iqomah_at"].items():
        index = PRAYERS.index(name)
        missed |= (days.time(days.iqomah_s(at + index)) != time) << index
    if settings["jumat_at"]:
        fixed_s = days.utc_s(day, settings["jumat_at"])
        missed |= (not days.adzan(at + 1)[2] <= fixed_s < days.until_s(at + 1)) << 5
    return missed


def steps(
    settings: "dict[str, Any]", keys: list[str], utc_s: "int | None", almanac: "Any", found: "Any"
) -> "Generator[None, None, set[int]]":
    """`found` starts as an empty list. If `keys` bear on a fixed time, it gets the first day, and a
    byte for each day with a bit for each prayer that is missed, and then one for Jumat.
    """
    fixed = settings["iqomah_at"] or (settings["jumat_at"] and settings["jumat"])
    if not fixed or settings["latitude"] is None:
        return set()
    if not found:
        inputs = rows.row("inputs", "")
        if not any(key in inputs or f" {key} " in _MOVING for key in keys):
            return set()
    days = Days(settings, almanac)
    wanted: set[int] = set()
    days.jumat = False  # so that zuhur's own time is seen on Fridays too
    if not found:
        found += days.local_s(utc_s) // 86400 if utc_s else _ANY_YEAR, bytearray(_YEAR_DAYS + 1)
    first, missed = found
    later = "isya" in settings["iqomah_at"]  # whose time ends on the next day
    for day in almanac:
        if day + later in almanac and day - first <= _YEAR_DAYS:
            yield
            missed[day - first] = _missed(days, day)
    for week in range(0, _YEAR_DAYS, 7):
        yield
        # The sun is slow, so only a week whose ends differ is looked at day by day.
        ends, day = (missed[week], missed[week + 7]), first + week
        unknown: "Any" = (week, week + 7) if 0 in ends else range(week + 1, week + 7)
        steady = days.zone.offset_s(day * 86400) == days.zone.offset_s((day + 7) * 86400)
        for at in unknown:
            if ends[0] == ends[1] != 0 and steady:
                missed[at] = ends[0]
            elif not missed[at] and len(wanted) < _ROWS:
                wanted.update((first + at, first + at + later))
    almanac.clear()
    return wanted

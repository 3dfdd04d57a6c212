"""The almanac's first stage: the method, and what the calendar and the zone say of each day."""

from istiwa.hisab.criteria import method_of, ramadan_calendar
from istiwa.hisab.hijri import Hijri
from istiwa.hisab.zone import Zone

if False:  # types only
    from collections.abc import Generator
    from typing import Any


def steps(settings: "dict[str, Any]", days: "dict[int, Any]") -> "Generator[None, None, Any]":
    """Gives the method.

    Until the times are in, a row's last is the zone's offset, and its ninth marks Ramadan.
    """
    method = method_of(settings)
    yield
    calendar, zone = ramadan_calendar(settings, method), Zone(settings["zone_rule"])
    yield
    hijri = Hijri(settings)
    for day, values in days.items():
        yield
        values[8] = bool(calendar and calendar.date(day)[1] == 9)
        for at in (0, 1):
            year, month, date = hijri.date(day + at)
            values[9 + at] = year << 9 | month << 5 | date
        values[11] = zone.noon_offset_s(day, method.row.get("sun") == "noon")
    return method

"""What hisab says of each day, as plain numbers, so that its code can go before the rest comes."""

from array import array

from istiwa.hisab.hijri import Hijri
from istiwa.hisab.schedule import Timetable

if False:  # types only
    from collections.abc import Generator, Sequence
    from typing import Any


class Almanac:
    def __init__(self, settings: "dict[str, Any]", timetable: "Timetable | None" = None) -> None:
        self._timetable, self._hijri = timetable or Timetable(settings), Hijri(settings)

    def __getitem__(self, day: int) -> "Sequence[int]":
        """Eight UTC minutes; the estimated, as bits; the Hijri date, and the next; the listed."""
        times = self._timetable.day(day)
        values = array("i", times.minutes + [times.estimated, 0, 0, times.listed])
        for at in (0, 1):
            year, month, date = self._hijri.date(day + at)
            values[9 + at] = year << 9 | month << 5 | date
        return values


def steps(
    settings: "dict[str, Any]", days: range
) -> "Generator[None, None, dict[int, Sequence[int]]]":
    values = {}
    if settings["latitude"] is not None:
        timetable = Timetable(settings)
        yield
        almanac = Almanac(settings, timetable)
        for day in days:
            yield
            values[day] = almanac[day]
    return values

"""A place's timetable: the eight times of any day, as the wall shows them.

A board does the same in stages, to need less RAM: see planner/almanac.py.
"""

from istiwa.hisab.criteria import method_of, ramadan_calendar
from istiwa.hisab.reckoning import Reckoning
from istiwa.hisab.sun import lean
from istiwa.hisab.table import Table
from istiwa.hisab.zone import Zone

if False:  # types only
    from typing import Any

    from istiwa.hisab.solar_day import SolarDay
    from istiwa.hisab.sun import SunModel


class Day:
    """One local day's times, each list in TIMES order."""

    def __init__(self, minutes: list[int], raw_ms: list[int], estimated: int) -> None:
        self.minutes = minutes  # since 2000-01-01 00:00 UTC, margins and corrections in
        self.raw_ms = raw_ms  # after 00:00 UTC of the day, before margin and rounding
        self.estimated = estimated  # bit i: time i comes from a rule, as the sun gave none
        self.listed = 0  # bit i: time i comes from the mosque's own table

    @property
    def raw_s(self) -> list[float]:
        return [raw_ms / 1000 for raw_ms in self.raw_ms]


class Timetable(Reckoning):
    def __init__(
        self, settings: "dict[str, Any]", sun: "SunModel | None" = None, zone: "Zone | None" = None
    ) -> None:
        super().__init__(settings, method_of(settings), sun or lean)
        self.zone = zone or Zone(settings["zone_rule"])
        self._hijri = ramadan_calendar(settings, self.method)
        self._table = Table(settings["timetable"], self.zone) if settings.get("timetable") else None

    def day(self, day: int) -> Day:
        ramadan = bool(self._hijri and self._hijri.date(day)[1] == 9)
        times = Day(*self.times(day, self._offset_s(day), ramadan))
        if self._table:
            times.estimated, times.listed = self._table.follow(
                day, times.minutes, times.estimated, times.raw_ms[4]
            )
        return times

    def path(self, day: int) -> "SolarDay":
        return self.solar_day(day, self._offset_s(day))

    def _offset_s(self, day: int) -> int:
        return self.zone.noon_offset_s(day, self.method.row.get("sun") == "noon")

"""A place's timetable: the eight times of any day, as the wall shows them."""

from istiwa import const
from istiwa.hisab import TIMES
from istiwa.hisab.fixed import DEGREE, HALF_TURN, MINUTE, TURN, degrees
from istiwa.hisab.methods import Method
from istiwa.hisab.solar_day import SolarDay
from istiwa.hisab.sun import lean
from istiwa.hisab.table import follow
from istiwa.hisab.zone import Zone

if False:  # types only
    from typing import Any

    from istiwa.hisab.sun import SunModel

_TERBIT = const(2)
_ZUHUR = const(4)
_ALWAYS_DARK_DEG = const(40)  # nearer the equator, every night gets darker than any method needs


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


class Timetable:
    def __init__(
        self, settings: "dict[str, Any]", sun: "SunModel | None" = None, zone: "Zone | None" = None
    ) -> None:
        self.settings = settings
        self.sun = sun or lean
        self.method = Method(settings)
        self.zone = zone or Zone(settings["zone_rule"])
        self.latitude = degrees(settings["latitude"])
        self.longitude = degrees(settings["longitude"])
        self._zone_has_history = zone is not None  # Samoa's crossed the date line in 2011
        self.month = ""  # the table's entry that was last needed
        self._by_rule = None
        if (
            abs(self.latitude) > _ALWAYS_DARK_DEG * DEGREE
            or settings["night_cap"] not in ("auto", "half")
            or self.method.isya_after_min
            or self.method.name == "moonsighting"
        ):
            from istiwa.hisab.estimates import day_by_rule

            self._by_rule = day_by_rule

    def day(self, day: int) -> Day:
        path = self.path(day)
        if self._by_rule:
            times = self._by_rule(self, day, path)
        else:
            times = self.rounded(day, self.crossings(path, self.edges(path)), 0)
        if self.settings.get("timetable"):
            follow(self, day, times)
        return times

    def path(self, day: int) -> SolarDay:
        """The sun's path as the method reads it."""
        zone, hour = self.zone, self.method.sun_hour
        offset_s = zone.offset_s(day * 86400) if self._zone_has_history else zone.standard_s
        # Near the date line, the noon of a local date is not the one its longitude would give.
        days_ahead = (offset_s * 1000 - self.longitude + HALF_TURN) // TURN
        noon_ms = HALF_TURN - self.longitude - days_ahead * TURN
        read_at_ms = None if hour is None else hour * 60 * MINUTE
        if hour is not None and self.method.sun_hour_is_local:
            read_at_ms = (zone.to_utc_s(day, hour * 3600) - day * 86400) * 1000
        return SolarDay(self.sun, day, self.latitude, noon_ms, read_at_ms)

    def asar_altitude(self, path: SolarDay) -> "int | None":
        at_ms = 0 if self.method.asar_from_0_ut else path.transit_ms
        return path.asar_altitude(self.method.asar_shadows, at_ms)

    def edges(self, path: SolarDay) -> "list[Any]":
        """Sunrise and sunset, or None."""
        return [path.crossing(self.method.horizon, -1), path.crossing(self.method.horizon, 1)]

    def crossings(self, path: SolarDay, edges_ms: "list[Any]") -> "list[Any]":
        """The times that the sun itself gives, with None where it gives none."""
        method = self.method
        asar = self.asar_altitude(path)
        return [
            None,
            path.crossing(method.subuh, -1),
            edges_ms[0],
            path.crossing(method.dhuha, -1),
            path.transit_ms,
            None if asar is None else path.crossing(asar, 1),
            edges_ms[1] if method.maghrib == method.horizon else path.crossing(method.maghrib, 1),
            path.crossing(method.isya, 1),
        ]

    def rounded(self, day: int, raw_ms: list[int], estimated: int) -> Day:
        """Adds imsak to `raw_ms`, then margins and corrections."""
        method, corrections = self.method, self.settings["correction_min"]
        early_min = self.settings["imsak_before_min"]
        raw_ms[0] = raw_ms[1] - early_min * MINUTE
        minutes = [day * 1440 + corrections.get(time, 0) for time in TIMES]
        for at in range(1, 8):
            if at == _TERBIT:
                minutes[at] += (raw_ms[at] + method.terbit_rounding) // MINUTE
                minutes[at] -= method.margins_min[at]
            else:
                minutes[at] += (raw_ms[at] + method.rounding) // MINUTE + method.margins_min[at]
        # On a very short day or night, margins and corrections could swap two times.
        for at in (3, 2, 1, 5, 6, 7):
            side = -1 if at < _ZUHUR else 1
            limit = minutes[at - side] + side
            if (limit - minutes[at]) * side > 0:
                minutes[at] = limit
                estimated |= 1 << at
        minutes[0] = minutes[1] - max(0, early_min - corrections.get("imsak", 0))
        return Day(minutes, raw_ms, estimated | estimated >> 1 & 1)

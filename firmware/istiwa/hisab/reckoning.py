"""The eight times of a day by a method. It knows no zone, calendar or table: see schedule.py."""

from istiwa import const
from istiwa.hisab import TIMES
from istiwa.hisab.estimates import complete
from istiwa.hisab.fixed import HALF_TURN, MINUTE, TURN, degrees
from istiwa.hisab.polar import stand_in
from istiwa.hisab.solar_day import SolarDay
from istiwa.hisab.sun import lean

if False:  # types only
    from collections.abc import Iterator
    from typing import Any

    from istiwa.hisab.criteria import Method
    from istiwa.hisab.sun import SunModel

_SUBUH = const(1)
_TERBIT = const(2)
_ZUHUR = const(4)
_MAGHRIB = const(6)
_ISYA = const(7)
_ALL_BUT_ZUHUR = const(0xEF)
# In a shorter day or night the sun only grazes the horizon, and the prayers don't fit.
_SHORTEST_MS = const(3600000)
# With `summer_nights`, terbit and maghrib lie this far from zuhur: day and night last five hours.
_LEAST_HALF_DAY_MS = const(150 * 60000)
_MOST_HALF_DAY_MS = const(570 * 60000)


class Reckoning:
    def __init__(self, settings: "dict[str, Any]", method: "Method", sun: "SunModel") -> None:
        self.settings, self.method, self.sun = settings, method, sun
        self.latitude = degrees(settings["latitude"])
        self.longitude = degrees(settings["longitude"])

    def times(self, day: int, offset_s: int, ramadan: int) -> tuple[list[int], list[int], int]:
        """As in schedule.Day. `offset_s` is the zone's at noon."""
        method, path, estimated = self.method, self.solar_day(day, offset_s), 0
        edges: "list[Any]" = []
        for side in (-1, 1):
            edge_ms = path.crossing(method.horizon, side)
            if edge_ms is None:  # the day is all light or all dark
                half_ms = HALF_TURN * (path.declination(path.noon_ms) ^ self.latitude >= 0)
            else:
                half_ms = abs(edge_ms - path.transit_ms)
            if method.limits:
                margins = method.margins_min
                extra_ms = (margins[_ZUHUR + 2 * side] - side * margins[_ZUHUR]) * MINUTE
                held_ms = min(max(half_ms + extra_ms, _LEAST_HALF_DAY_MS), _MOST_HALF_DAY_MS)
                held_ms -= extra_ms
                edge_ms = path.transit_ms + side * held_ms
                estimated |= (held_ms != half_ms) << _ZUHUR + 2 * side
            elif not _SHORTEST_MS <= 2 * half_ms <= TURN - _SHORTEST_MS:
                path = stand_in(self, day, path)
                edges, estimated = self.edges(path), _ALL_BUT_ZUHUR
                break
            edges.append(edge_ms)
        raw_ms = self.crossings(path, edges)
        estimated |= complete(self, day, path, raw_ms, edges, ramadan)

        corrections, early_min = self.settings["correction_min"], self.settings["imsak_before_min"]
        raw_ms[0] = raw_ms[_SUBUH] - early_min * MINUTE
        minutes = []
        for at, time in enumerate(TIMES):
            minute = (raw_ms[at] + method.rounding[at]) // MINUTE + corrections.get(time, 0)
            margin_min = -method.margins_min[at] if at == _TERBIT else method.margins_min[at]
            minutes.append(day * 1440 + minute + margin_min)
        # On a very short day or night, margins and corrections could swap two times.
        for at in (3, 2, 1, 5, 6, 7):
            side = -1 if at < _ZUHUR else 1
            limit = minutes[at - side] + side
            if (limit - minutes[at]) * side > 0:
                minutes[at] = limit
                estimated |= 1 << at
        # Rounding and margins could carry isya past the next subuh, so each keeps to its own side
        # of solar midnight. That moves by up to 30 s a day, which the spare minute covers.
        noon_min = day * 1440 + path.transit_ms // MINUTE
        for at, most_min in ((_SUBUH, -719), (_TERBIT, -718), (_MAGHRIB, 718), (_ISYA, 719)):
            if (minutes[at] - noon_min - most_min) * most_min > 0:
                minutes[at] = noon_min + most_min
                estimated |= 1 << at
        minutes[0] = minutes[_SUBUH] - max(0, early_min - corrections.get(TIMES[0], 0))
        return minutes, raw_ms, estimated | estimated >> 1 & 1

    def solar_day(self, day: int, offset_s: int) -> SolarDay:
        """The sun's path as the method reads it."""
        # Near the date line, the noon of a local date is not the one its longitude would give.
        days_ahead = (offset_s * 1000 - self.longitude + HALF_TURN) // TURN
        noon_ms = HALF_TURN - self.longitude - days_ahead * TURN
        hour, at_ms = self.method.row.get("sun"), None
        if hour == "noon":
            at_ms = HALF_TURN - offset_s * 1000
        elif hour:
            at_ms = int(self.settings["sun_hour_ut"] if hour == "settings" else hour) * 60 * MINUTE
        return SolarDay(self.sun, day, self.latitude, noon_ms, at_ms)

    def asar_altitude(self, path: SolarDay) -> "int | None":
        hour = self.method.row.get("asar")
        at_ms = int(hour) * 60 * MINUTE if hour else path.transit_ms
        return path.asar_altitude(1 + (self.settings["asar"] == "hanafi"), at_ms)

    def edges(self, path: SolarDay) -> "list[Any]":
        """Sunrise and sunset, or None."""
        return [path.crossing(self.method.horizon, -1), path.crossing(self.method.horizon, 1)]

    def crossings(self, path: SolarDay, edges: "list[Any]") -> "list[Any]":
        """The times that the sun itself gives, with None where it gives none."""
        method = self.method
        asar = self.asar_altitude(path)
        return [
            None,
            path.crossing(method.subuh, -1),
            edges[0],
            path.crossing(method.dhuha, -1),
            path.transit_ms,
            None if asar is None else path.crossing(asar, 1),
            edges[1] if method.maghrib == method.horizon else path.crossing(method.maghrib, 1),
            path.crossing(method.isya, 1),
        ]


def steps(settings: "dict[str, Any]", method: "Method", days: "dict[int, Any]") -> "Iterator[None]":
    """Puts the times into the rows that planner/dates.py began."""
    reckoning = Reckoning(settings, method, lean)
    for day, values in days.items():
        yield
        minutes, raw_ms, values[8] = reckoning.times(day, values[11], values[8])
        for at in range(8):
            values[at] = minutes[at]
        values[11] = raw_ms[_ZUHUR] * bool(settings["timetable"])

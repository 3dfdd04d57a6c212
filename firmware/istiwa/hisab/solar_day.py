"""The sun's path through one day at one latitude, and when it crosses an altitude.

Times are milliseconds after 00:00 UT of the day; angles are as in fixed.py.
"""

from istiwa import const
from istiwa.hisab.fixed import HALF_TURN, RIGHT_ANGLE, asin, cos, div, mul, sin, sqrt

if False:  # types only
    from istiwa.hisab.sun import SunModel

_TICK_MS = const(5273)  # 1/8192 of half a day
_SETTLED_MS = const(5000)  # after a pass that moves less, the next would move about 5 ms
_MOST_PASSES = const(6)


def _parabola(before: int, middle: int, after: int) -> tuple[int, int, int]:
    return middle, (after - before) >> 1, ((after + before) >> 1) - middle


class SolarDay:
    def __init__(
        self, sun: "SunModel", day: int, latitude: int, noon_ms: int, read_at_ms: "int | None"
    ) -> None:
        """The sun is followed around mean noon, or held as it is at `read_at_ms`."""
        self.latitude = latitude
        self.noon_ms = noon_ms
        self._sin_latitude = sin(latitude)
        self._cos_latitude = cos(latitude)
        if read_at_ms is None:
            before, middle, after = sun(day, (noon_ms - HALF_TURN, noon_ms, noon_ms + HALF_TURN))
        else:
            before = middle = after = sun(day, (read_at_ms,))[0]
        self._declination = _parabola(before[0], middle[0], after[0])
        self._equation = _parabola(before[1], middle[1], after[1])
        self.transit_ms = noon_ms - self.equation_of_time(noon_ms - middle[1])

    def _follow(self, parabola: tuple[int, int, int], at_ms: int) -> int:
        value, slope, curve = parabola
        ticks = (at_ms - self.noon_ms) // _TICK_MS
        return value + ((slope + (curve * ticks >> 13)) * ticks >> 13)

    def declination(self, at_ms: int) -> int:
        return self._follow(self._declination, at_ms)

    def equation_of_time(self, at_ms: int) -> int:
        return self._follow(self._equation, at_ms)

    def crossing(self, altitude: int, side: int) -> "int | None":
        """When the sun is at `altitude` before (side −1) or after (+1) transit, if it ever is."""
        sin_altitude = sin(altitude)
        at_ms = self.transit_ms + side * (RIGHT_ANGLE - altitude)  # as on the equator
        for _ in range(_MOST_PASSES):
            declination = self._follow(self._declination, at_ms)
            height = sin_altitude - mul(self._sin_latitude, sin(declination))
            swing = mul(self._cos_latitude, sin(RIGHT_ANGLE - declination))
            if abs(height) >= swing:
                return None
            hour_angle = RIGHT_ANGLE - asin(div(height, swing))
            guess_ms = at_ms
            at_ms = self.noon_ms - self._follow(self._equation, at_ms) + side * hour_angle
            if abs(at_ms - guess_ms) < _SETTLED_MS:
                break
        return at_ms

    def asar_altitude(self, shadows: int, declination_at_ms: int) -> "int | None":
        """cot h = shadows + tan|φ − δ|, unless there is no shadow at noon."""
        zenith = abs(self.latitude - self.declination(declination_at_ms))
        if zenith >= RIGHT_ANGLE:
            return None
        pole = cos(zenith)
        shadow = shadows * pole + sin(zenith)
        return asin(div(pole >> 2, sqrt(mul(pole, pole) + mul(shadow, shadow)) >> 2))

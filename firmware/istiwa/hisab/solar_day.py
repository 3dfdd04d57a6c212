"""The sun's path through one day at one latitude, and when it crosses an altitude.

Times are milliseconds after 00:00 UT of the day; angles are as in fixed.py.
"""

from istiwa import const
from istiwa.hisab.fixed import HALF_TURN, RIGHT_ANGLE, asin, cos, div, mul, sin, sqrt

if False:  # types only
    from istiwa.hisab.sun import SunModel

_TICK_MS = const(5273)  # 1/8192 of half a day
_SETTLED_MS = const(5000)  # after a pass that moves less, the next would move about 5 ms
_MOST_PASSES = const(10)  # two do in the tropics; by the pole the answer may never settle


def _parabola(values: list[int]) -> tuple[int, int, int]:
    """Through values half a day apart; a single value is held."""
    before, middle, after = values[0], values[len(values) // 2], values[-1]
    return middle, (after - before) >> 1, ((after + before) >> 1) - middle


class SolarDay:
    def __init__(
        self, sun: "SunModel", day: int, latitude: int, noon_ms: int, at_ms: "int | None"
    ) -> None:
        """The sun is followed around mean noon, or held as it is at `at_ms`."""
        self.latitude = latitude
        self.noon_ms = noon_ms
        around_noon = (noon_ms - HALF_TURN, noon_ms, noon_ms + HALF_TURN)
        positions = sun(day, around_noon if at_ms is None else (at_ms,))
        self._declination = _parabola([dec for dec, _ in positions])
        self.equation = _parabola([equation for _, equation in positions])
        self.transit_ms = noon_ms - self.follow(self.equation, noon_ms - self.equation[0])
        # sin h = sin φ sin δ + cos φ cos δ cos t: a level, and a swing about it.
        sin_latitude, cos_latitude = sin(latitude), cos(latitude)
        self._level = _parabola([mul(sin_latitude, sin(dec)) for dec, _ in positions])
        self._swing = _parabola([mul(cos_latitude, cos(dec)) for dec, _ in positions])
        self.at_ms = at_ms

    def follow(self, values: tuple[int, int, int], at_ms: int) -> int:
        value, slope, curve = values
        ticks = (at_ms - self.noon_ms) // _TICK_MS
        return value + ((slope + (curve * ticks >> 13)) * ticks >> 13)

    def declination(self, at_ms: int) -> int:
        return self.follow(self._declination, at_ms)

    def crossing(self, altitude: int, side: int) -> "int | None":
        """When the sun is at `altitude` before (side −1) or after (+1) transit, if it ever is."""
        sin_altitude = sin(altitude)
        at_ms = self.transit_ms + side * (RIGHT_ANGLE - altitude)  # as on the equator
        for _ in range(_MOST_PASSES):
            height = sin_altitude - self.follow(self._level, at_ms)
            swing = self.follow(self._swing, at_ms)
            if abs(height) >= swing:
                return None
            hour_angle = RIGHT_ANGLE - asin(div(height, swing))
            guess_ms = at_ms
            at_ms = self.noon_ms - self.follow(self.equation, at_ms) + side * hour_angle
            if self.at_ms is not None or abs(at_ms - guess_ms) < _SETTLED_MS:
                return at_ms
        return None

    def asar_altitude(self, count: int, at_ms: int) -> "int | None":
        """cot h = count + tan|φ − δ|, unless there is no shadow at noon."""
        zenith = abs(self.latitude - self.declination(at_ms))
        if zenith >= RIGHT_ANGLE:
            return None
        pole = cos(zenith)
        shadow = count * pole + sin(zenith)
        return asin(div(pole >> 2, sqrt(mul(pole, pole) + mul(shadow, shadow)) >> 2))

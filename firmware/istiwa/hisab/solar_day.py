"""The sun's path through one day at one latitude, and when it crosses an altitude.

Times are milliseconds after 00:00 UT of the day; angles are as in fixed.py. In polar day and night,
`stand_in` gives the path of the nearest latitude or day.
"""

from istiwa import const
from istiwa.hisab.fixed import HALF_TURN, RIGHT_ANGLE, TURN, asin, cos, div, mul, sin, sqrt
from istiwa.hisab.sun import SERIES

if False:  # types only
    from istiwa.hisab.reckoning import Reckoning
    from istiwa.hisab.sun import SunModel

_TICK_MS = const(5273)  # 1/8192 of half a day
_SETTLED_MS = const(5000)  # after a pass that moves less, the next would move about 5 ms
_MOST_PASSES = const(10)  # two do in the tropics; by the pole the answer may never settle
_FOUR_YEARS = const(1461)  # days
_DAILY = const(236550)  # the mean sun's motion
# 89°. Nearer the pole, a whole year may have no day with both a sunrise and a sunset.
_LAST_LATITUDE = const(21360000)
_COS_SHORTEST = const(16633684)  # cos 7.5°: a day or night must last an hour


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
        self._equation = _parabola([equation for _, equation in positions])
        self.transit_ms = noon_ms - self.equation_of_time(noon_ms - self._equation[0])
        # sin h = sin φ sin δ + cos φ cos δ cos t: a level, and a swing about it.
        sin_latitude, cos_latitude = sin(latitude), cos(latitude)
        self._level = _parabola([mul(sin_latitude, sin(dec)) for dec, _ in positions])
        self._swing = _parabola([mul(cos_latitude, cos(dec)) for dec, _ in positions])
        self.at_ms = at_ms

    def _follow(self, values: tuple[int, int, int], at_ms: int) -> int:
        value, slope, curve = values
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
            height = sin_altitude - self._follow(self._level, at_ms)
            swing = self._follow(self._swing, at_ms)
            if abs(height) >= swing:
                return None
            hour_angle = RIGHT_ANGLE - asin(div(height, swing))
            guess_ms = at_ms
            at_ms = self.noon_ms - self._follow(self._equation, at_ms) + side * hour_angle
            if self.at_ms is not None or abs(at_ms - guess_ms) < _SETTLED_MS:
                return at_ms
        return None

    def asar_altitude(self, shadows: int, at_ms: int) -> "int | None":
        """cot h = shadows + tan|φ − δ|, unless there is no shadow at noon."""
        zenith = abs(self.latitude - self.declination(at_ms))
        if zenith >= RIGHT_ANGLE:
            return None
        pole = cos(zenith)
        shadow = shadows * pole + sin(zenith)
        return asin(div(pole >> 2, sqrt(mul(pole, pole) + mul(shadow, shadow)) >> 2))


def _limit(latitude: int, horizon: int, side: int) -> int:
    """At a latitude φ, the δ at which the night (`side` +1) or day (−1) lasts an hour.

    This solves sin h = sin φ sin δ − side cos φ cos δ cos t, in which φ and δ can change places.
    """
    level, swing = sin(latitude), mul(cos(latitude), _COS_SHORTEST)
    size = sqrt(mul(level, level) + mul(swing, swing))
    return asin(div(sin(horizon), size)) + side * (RIGHT_ANGLE - asin(div(level, size)))


def _way_out(declination: int, side: int, day: int, noon_ms: int) -> tuple[int, int]:
    """The nearer end of the sun's stay north (`side` −1: south) of `declination`: ±1, and the days.

    The real sun is too slow to search with, so this one is an ellipse to the first order.
    """
    mean, anomaly, (centre, _), _, obliquity, _ = SERIES
    sin_obliquity = sin(obliquity[0] + (obliquity[1] * day >> 12))
    sine = min(side * sin(declination), sin_obliquity - 1)
    half_season = RIGHT_ANGLE - asin(div(sine, sin_obliquity))
    solstice = side * RIGHT_ANGLE
    mean_sun = mean[0] + (mean[1] * day >> 12)
    perigee = mean_sun - anomaly[0] - (anomaly[1] * day >> 12)
    mean_sun += day % _FOUR_YEARS * _DAILY + noon_ms * 4 // _FOUR_YEARS
    past_solstice = (mean_sun - solstice + HALF_TURN) % TURN - HALF_TURN
    back = half_season + past_solstice + mul(centre, sin(solstice - half_season - perigee))
    on = half_season - past_solstice - mul(centre, sin(solstice + half_season - perigee))
    return 1 if on < back else -1, max(0, min(back, on) + _DAILY // 2) // _DAILY


def stand_in(timetable: "Reckoning", day: int, path: SolarDay) -> SolarDay:
    """A path around today's own transit on which the sun rises and sets."""
    noon_ms, pole = path.noon_ms, 1 if path.latitude > 0 else -1
    latitude, horizon = min(abs(path.latitude), _LAST_LATITUDE), timetable.method.horizon
    sin_horizon, sin_latitude = sin(horizon), sin(latitude)
    swing = mul(cos(latitude), _COS_SHORTEST)

    def excess(declination: int) -> int:
        """+1 if the night is too short, −1 if the day is, otherwise 0."""
        height = sin_horizon - mul(sin_latitude, sin(declination))
        if abs(height) < mul(swing, cos(declination)):
            return 0
        return 1 if height < 0 else -1

    declination = path.declination(noon_ms) * pole  # towards this hemisphere's pole
    side = excess(declination)
    if side and timetable.settings["polar_rule"] == "nearest-day":
        limit = _limit(latitude, horizon, side)
        way, days = _way_out(limit * pole, side * pole, day, noon_ms)
        while side:  # once, unless the rough sun was half a day out
            for there, _ in timetable.sun(day + way * days, (noon_ms, noon_ms + way * TURN)):
                if side:
                    declination = there * pole
                    side = excess(declination)
            days += 2
    elif side:
        latitude = side * _limit(side * declination, horizon, side)
    held = [(declination * pole, noon_ms - path.transit_ms)]
    return SolarDay(lambda *_: held, day, latitude * pole, noon_ms, noon_ms)

"""In polar day and night: the sun's path at the nearest latitude, or on the nearest day."""

from istiwa import const
from istiwa.hisab.fixed import HALF_TURN, RIGHT_ANGLE, TURN, asin, cos, div, mul, sin, sqrt
from istiwa.hisab.solar_day import SolarDay
from istiwa.hisab.sun import SERIES

if False:  # types only
    from istiwa.hisab.reckoning import Reckoning

_FOUR_YEARS = const(1461)  # days
_DAILY = const(236550)  # the mean sun's motion
# 89°. Nearer the pole, a whole year may have no day with both a sunrise and a sunset.
_LAST_LATITUDE = const(21360000)
_COS_SHORTEST = const(16633684)  # cos 7.5°: a day or night must last an hour


def limit(latitude: int, horizon: int, side: int) -> int:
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
        way, days = _way_out(limit(latitude, horizon, side) * pole, side * pole, day, noon_ms)
        while side:  # once, unless the rough sun was half a day out
            for there, _ in timetable.sun(day + way * days, (noon_ms, noon_ms + way * TURN)):
                if side:
                    declination = there * pole
                    side = excess(declination)
            days += 2
    elif side:
        latitude = side * limit(side * declination, horizon, side)
    held = [(declination * pole, noon_ms - path.transit_ms)]
    return SolarDay(lambda *_: held, day, latitude * pole, noon_ms, noon_ms)

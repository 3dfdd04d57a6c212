"""Polar day and night: a stand-in for the sun's path, from the nearest latitude or day."""

from istiwa import const
from istiwa.hisab.estimates import SHORTEST_MS
from istiwa.hisab.fixed import RIGHT_ANGLE, asin, cos, div, mul, sin, sqrt
from istiwa.hisab.solar_day import SolarDay

if False:  # types only
    from istiwa.hisab.schedule import Timetable

_SEASON_DAYS = const(128)  # from a solstice to well past the equinox


def _last_latitude(declination: int, sin_horizon: int, side: int) -> int:
    """Where the night (`side` +1) or the day (−1) lasts just SHORTEST_MS.

    This is sin h = sin φ sin δ − side cos φ cos δ cos t, solved for φ.
    """
    level, swing = sin(declination), mul(cos(declination), cos(SHORTEST_MS // 2))
    size = sqrt(mul(level, level) + mul(swing, swing))
    return RIGHT_ANGLE + side * (asin(div(sin_horizon, size)) - asin(div(level, size)))


def stand_in(timetable: "Timetable", day: int, path: SolarDay) -> SolarDay:
    """A path around today's own transit on which the sun rises and sets."""
    noon_ms, pole = path.noon_ms, 1 if path.latitude > 0 else -1
    latitude, sin_horizon = abs(path.latitude), sin(timetable.method.horizon)
    sin_latitude, swing = sin(latitude), mul(cos(latitude), cos(SHORTEST_MS // 2))

    def excess(declination: int) -> int:
        """+1 if the night is too short, −1 if the day is, otherwise 0."""
        height = sin_horizon - mul(sin_latitude, sin(declination))
        if abs(height) < mul(swing, cos(declination)):
            return 0
        return 1 if height < 0 else -1

    def declination_on(other_day: int) -> int:
        return timetable.sun(other_day, (noon_ms,))[0][0] * pole

    declination = path.declination(noon_ms) * pole  # towards this hemisphere's pole
    side = excess(declination)
    if side and timetable.settings["polar_rule"] == "nearest-day":
        way = -1 if (declination_on(day + 1) - declination) * side > 0 else 1
        polar_days, other_days = 0, _SEASON_DAYS
        while other_days - polar_days > 1:
            days = (polar_days + other_days) // 2
            there = declination_on(day + way * days)
            if excess(there) == side:
                polar_days = days
            else:
                other_days, declination = days, there
        # At the pole itself no day has both a sunrise and a sunset, so the latitude moves as well.
        side = excess(declination)
    if side:
        latitude = _last_latitude(declination, sin_horizon, side)
    held = [(declination * pole, noon_ms - path.transit_ms)]
    return SolarDay(lambda _day, _instants: held, day, latitude * pole, noon_ms, noon_ms)

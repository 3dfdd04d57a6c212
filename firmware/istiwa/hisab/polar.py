"""Polar day and night: a stand-in for the sun's path, from the nearest latitude or day."""

from istiwa import const
from istiwa.hisab.estimates import SHORTEST_MS
from istiwa.hisab.fixed import DEGREE, cos, mul, sin
from istiwa.hisab.solar_day import SolarDay

if False:  # types only
    from collections.abc import Callable

    from istiwa.hisab.schedule import Timetable

_SEASON_DAYS = const(100)  # from a solstice to past the equinox
_NEVER_POLAR_DEG = const(60)
_LATITUDE_STEP = const(240)  # 0.001°


def _first(low: int, high: int, holds: "Callable[[int], bool]") -> int:
    """The least number for which `holds`, given that it does from there up to `high`."""
    while low < high:
        middle = (low + high) // 2
        if holds(middle):
            high = middle
        else:
            low = middle + 1
    return low


def stand_in(timetable: "Timetable", day: int, path: SolarDay) -> SolarDay:
    """A path around today's own transit on which the sun rises and sets."""
    latitude, noon_ms = path.latitude, path.noon_ms
    declination = path.declination(noon_ms)
    sin_horizon, cos_shortest = sin(timetable.method.horizon), cos(SHORTEST_MS // 2)

    def excess(latitude: int, declination: int) -> int:
        """+1 if the night is too short, −1 if the day is, otherwise 0."""
        height = sin_horizon - mul(sin(latitude), sin(declination))
        if abs(height) < mul(mul(cos(latitude), cos(declination)), cos_shortest):
            return 0
        return 1 if height < 0 else -1

    def declination_on(other_day: int) -> int:
        return timetable.sun(other_day, (noon_ms,))[0][0]

    pole = 1 if latitude > 0 else -1
    today = excess(latitude, declination)
    if today and timetable.settings["polar_rule"] == "nearest-day":
        deepening = (declination_on(day + 1) - declination) * pole * today > 0
        way = -1 if deepening else 1
        days = _first(
            1, _SEASON_DAYS, lambda n: excess(latitude, declination_on(day + way * n)) != today
        )
        declination = declination_on(day + way * days)
    # At the pole itself no day has both a sunrise and a sunset, so the latitude moves as well.
    if excess(latitude, declination):
        step = pole * _LATITUDE_STEP
        most = (abs(latitude) - _NEVER_POLAR_DEG * DEGREE) // _LATITUDE_STEP
        latitude -= step * _first(1, most, lambda n: not excess(latitude - n * step, declination))
    held = [(declination, noon_ms - path.transit_ms)]
    return SolarDay(lambda _day, _instants: held, day, latitude, noon_ms, noon_ms)

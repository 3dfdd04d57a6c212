"""The times that a rule gives, where the sun gives none or the method doesn't ask it."""

from istiwa import const
from istiwa.hisab.fixed import DEGREE, MINUTE, TURN
from istiwa.hisab.twilight import seasonal_ms, takdir_ms

if False:  # types only
    from typing import Any

    from istiwa.hisab.schedule import Timetable
    from istiwa.hisab.solar_day import SolarDay

_SUBUH = const(1)
_TERBIT = const(2)
_DHUHA = const(3)
_ASAR = const(5)
_MAGHRIB = const(6)
_ISYA = const(7)

_RAMADAN = const(9)
_POLAR_CIRCLE_DEG = const(66)
_LEAST_TWILIGHT_MS = const(45 * 60000)  # matters only beyond the last row of takdir.txt


def complete(
    timetable: "Timetable", day: int, path: "SolarDay", raw_ms: "list[Any]", edges: list[int]
) -> int:
    """Fill in and cap `raw_ms`. Returns the bits of the times that are now estimates."""
    method, transit_ms = timetable.method, path.transit_ms

    def cap(at: int, edge_ms: int, value: int) -> int:
        """Keep a time within `value` of sunrise or sunset, on its `side`; its bit if moved."""
        if raw_ms[at] is not None and 0 <= side * (raw_ms[at] - edge_ms) <= value:
            return 0
        raw_ms[at] = edge_ms + side * value
        return 1 << at

    rule, seasonal = timetable.settings["night_cap"], "seasonal_caps" in method.row
    if rule == "auto" and not seasonal and not method.limits:
        # Nearer the pole than this, twilight lasts all night at midsummer, or nearly.
        limit = _POLAR_CIRCLE_DEG * DEGREE + min(method.subuh, method.isya)
        rule = "angle" if abs(path.latitude) > limit else rule

    estimated = 0
    for side, edge_ms, low, at, altitude in (
        (-1, edges[0], _DHUHA, _SUBUH, method.subuh),
        (1, edges[1], _ASAR, _ISYA, method.isya),
    ):
        # A low winter sun may reach neither dhuha's altitude nor asar's.
        if raw_ms[low] is None or side * (raw_ms[low] - edge_ms) > 0:
            raw_ms[low] = (edge_ms + transit_ms) // 2
            estimated |= 1 << low
        # Each night is measured from its own edge to solar midnight, so no cap reaches past that.
        night_ms = TURN - 2 * side * (edge_ms - transit_ms)
        degree_ms = night_ms // 6000  # for each 2400 of an altitude: angle/60 of the night
        if side > 0 and method.maghrib != method.horizon:
            estimated |= cap(_MAGHRIB, edge_ms, degree_ms * (-method.maghrib // 2400))
        if seasonal:  # the method's own time, so no estimate
            cap(at, edge_ms, seasonal_ms(day, path.latitude, side, night_ms))
        if method.limits:
            value = side * (takdir_ms(day, path, side, method, edges) - edge_ms)
            estimated |= cap(at, edge_ms, max(value, _LEAST_TWILIGHT_MS))
        if side > 0 and method.isya_after_min:
            minutes = method.isya_after_min
            if "ramadan" in method.row and method.hijri.date(day)[1] == _RAMADAN:
                minutes = int(method.row["ramadan"])
            raw_ms[at] = raw_ms[_MAGHRIB] + minutes * MINUTE
            rule = "angle"  # which applies only far from the equator
        if rule == "angle":
            value = degree_ms * (-altitude // 2400)
        else:
            value = night_ms // (7 if rule == "seventh" else 2)
        estimated |= cap(at, edge_ms, value)
    return estimated

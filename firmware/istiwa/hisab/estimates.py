"""The times that a rule gives, where the sun gives none or the method doesn't ask it.

`side` is −1 at dawn and +1 at dusk.
"""

from istiwa import const
from istiwa.hisab.civil import civil_date, day_number
from istiwa.hisab.fixed import DEGREE, MINUTE, TURN

if False:  # types only
    from typing import Any

    from istiwa.hisab.criteria import Method
    from istiwa.hisab.reckoning import Reckoning
    from istiwa.hisab.solar_day import SolarDay

_SUBUH = const(1)
_TERBIT = const(2)
_DHUHA = const(3)
_ASAR = const(5)
_MAGHRIB = const(6)
_ISYA = const(7)

_POLAR_CIRCLE_DEG = const(66)
_EASING_MS = const(20 * 60000)
_LEAST_TWILIGHT_MS = const(45 * 60000)  # matters only beyond the last row of takdir.txt


def seasonal_ms(day: int, latitude: int, side: int, span_ms: int) -> int:
    """The Moonsighting Committee's longest twilight (Khalid Shaukat), as Adhan applies it.

    `span_ms` is the night's length.
    """
    # Twilight is 75 minutes on the equator. These hundredths of a minute are added at 55°, and in
    # proportion elsewhere, on these days after the winter solstice.
    knots = (0, 91, 137, 183, 229, 275, 366)
    if side < 0:
        extra = (2865, 1944, 3274, 4810, 3274, 1944, 2865)
    else:
        extra = (2560, 205, -921, 614, -921, 205, 2560)
    year = civil_date(day)[0]
    solstice = day_number(year, 12 if latitude >= 0 else 6, 21)
    days = (day - solstice) % (day_number(year + 1, 1, 1) - day_number(year, 1, 1))
    at = 1
    while days >= knots[at]:
        at += 1
    into, length = days - knots[at - 1], knots[at] - knots[at - 1]
    hundredths_deg = abs(latitude) * 10 // (DEGREE // 10)
    at_55 = extra[at - 1] + (extra[at] - extra[at - 1]) * into // length
    most_ms = 75 * MINUTE + at_55 * hundredths_deg * 6 // 55
    return min(most_ms, span_ms // 7) if hundredths_deg >= 5500 else most_ms


def takdir_ms(day: int, path: "SolarDay", side: int, method: "Method", edges: list[int]) -> int:
    """Diyanet's estimate of subuh or isya, from the `edges` of the day.

    `method.limits` is a row of takdir.txt: isya's share of the night, in 1/10000; how far either
    side of the solstice that share holds, in 1/10 day; then for dawn and dusk, in spring and in
    autumn, the seconds from mean noon at that limit, and the 1/10 days taken to ease 20 minutes.
    """
    limits = method.limits
    # Four years have 1461 days, and June's solstice was 172.07 days into 2000.
    tenths = (day * 40 - 6883 + 7305) % 14610 // 4 - 1826
    beyond = abs(tenths) - limits[1]
    if beyond <= 0:
        terbit_ms = edges[0] - method.margins_min[_TERBIT] * MINUTE
        maghrib_ms = edges[1] + method.margins_min[_MAGHRIB] * MINUTE
        dusk_ms = (86400 - (maghrib_ms - terbit_ms) // 1000) * limits[0] // 10
        return maghrib_ms + dusk_ms if side > 0 else terbit_ms - dusk_ms * 18 // 16
    at = 4 + 2 * side + 2 * (tenths > 0)
    return path.noon_ms + side * (limits[at] * 1000 - _EASING_MS // limits[at + 1] * beyond)


def complete(
    timetable: "Reckoning",
    day: int,
    path: "SolarDay",
    raw_ms: "list[Any]",
    edges: list[int],
    ramadan: int,
) -> int:
    """Fill in and cap `raw_ms`. Returns the bits of the times that are now estimates."""
    method, transit_ms = timetable.method, path.transit_ms

    def hold(at: int, value: int) -> int:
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
            estimated |= hold(_MAGHRIB, degree_ms * (-method.maghrib // 2400))
        if seasonal:  # the method's own time, so no estimate
            hold(at, seasonal_ms(day, path.latitude, side, night_ms))
        if method.limits:
            value = side * (takdir_ms(day, path, side, method, edges) - edge_ms)
            estimated |= hold(at, max(value, _LEAST_TWILIGHT_MS))
        if side > 0 and method.isya_after_min:
            minutes = method.isya_after_min
            if ramadan:
                minutes = int(method.row["ramadan"])
            raw_ms[at] = raw_ms[_MAGHRIB] + minutes * MINUTE
            rule = "angle"  # which applies only far from the equator
        if rule == "angle":
            value = degree_ms * (-altitude // 2400)
        else:
            value = night_ms // (7 if rule == "seventh" else 2)
        estimated |= hold(at, value)
    return estimated

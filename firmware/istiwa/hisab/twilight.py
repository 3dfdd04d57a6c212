"""The longest that a method lets twilight last, by season. `side` is −1 at dawn and +1 at dusk."""

from istiwa import const
from istiwa.hisab.civil import civil_date, day_number
from istiwa.hisab.fixed import DEGREE, MINUTE

if False:  # types only
    from istiwa.hisab.criteria import Method
    from istiwa.hisab.solar_day import SolarDay

_TERBIT = const(2)
_MAGHRIB = const(6)
_EASING_MS = const(1200000)


def seasonal_ms(day: int, latitude: int, side: int, night_ms: int) -> int:
    """The Moonsighting Committee's (Khalid Shaukat), as Adhan applies it."""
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
    return min(most_ms, night_ms // 7) if hundredths_deg >= 5500 else most_ms


def takdir_ms(day: int, path: "SolarDay", side: int, method: "Method", edges: list[int]) -> int:
    """Diyanet's estimate of subuh or isya, from the `edges` of the day.

    `method.limits` is a row of takdir.txt: isya's share of the night, in 1/10000; how far either
    side of the solstice that share holds, in 1/10 day; then for dawn and dusk, in spring and in
    autumn, the seconds from mean noon at that limit, and the 1/10 days taken to ease 20 minutes.
    """
    limits, north = method.limits, path.latitude > 0
    # Four years have 1461 days, and June's solstice was 172.07 days into 2000.
    tenths = (day * 40 - 6883 + 7305 * north) % 14610 // 4 - 1826
    beyond = abs(tenths) - limits[1]
    if beyond <= 0:
        terbit_ms = edges[0] - method.margins_min[_TERBIT] * MINUTE
        maghrib_ms = edges[1] + method.margins_min[_MAGHRIB] * MINUTE
        dusk_ms = (86400 - (maghrib_ms - terbit_ms) // 1000) * limits[0] // 10
        return maghrib_ms + dusk_ms if side > 0 else terbit_ms - dusk_ms * 18 // 16
    at = 4 + 2 * side + 2 * (tenths > 0)
    return path.noon_ms + side * (limits[at] * 1000 - _EASING_MS // limits[at + 1] * beyond)

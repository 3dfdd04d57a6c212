"""The `lean` sun: a Kepler ellipse with the Moon's and planets' pulls, in the units of fixed.py."""

from istiwa import const
from istiwa.hisab.fixed import ONE, RADIAN, SINES, TURN, asin, cos, div, mul, sin
from istiwa.hisab.sun_series import SERIES

if False:  # types only
    from collections.abc import Callable

    # Every sun model: (day, instants in ms after its 00:00 UT) -> (δ, e) at each.
    SunModel = Callable[[int, tuple[int, ...]], list[tuple[int, int]]]

_FOUR_YEARS = const(1461)  # days
_TICK_MS = const(21094)  # 1/4096 day


def lean(day: int, instants_ms: tuple[int, ...]) -> list[tuple[int, int]]:
    """Declination and equation of time at instants within a day of one another."""
    ticks = day * 4096 + sum(instants_ms) // len(instants_ms) // _TICK_MS
    # Both angles go round in nearly 365.25 days. Whole turns are dropped before they can grow.
    days = day % _FOUR_YEARS
    turned = (days * 236550 + days * 450 // _FOUR_YEARS) % TURN

    values = []
    for series in SERIES:
        total = 0
        for at in range(2, len(series), 3):
            period = series[at + 1]
            degree = (ticks + series[at + 2]) % period // (period // 360)  # enough for small terms
            folded = degree % 180
            term = series[at] * (SINES[folded if folded < 90 else 180 - folded] >> 8)
            total += term if degree < 180 else -term
        values.append(series[0] + (series[1] * day >> 12) + (total >> 16))
    mean_sun, mean_anomaly, centre, second_centre, obliquity, slow_lead = values

    # Longitude exceeds right ascension by y sin 2λ − y²/2 sin 4λ + y³/3 sin 6λ; y = tan²(ε/2).
    sin_obliquity = sin(obliquity)
    half_cosine = cos(obliquity) >> 1
    y = div(ONE // 2 - half_cosine, ONE // 2 + half_cosine)
    first = mul(RADIAN, y)
    second = mul(first, y) >> 1
    third = mul(second, y) * 2 // 3

    positions = []
    for instant_ms in instants_ms:
        moved = turned + instant_ms * 4 // _FOUR_YEARS
        anomaly = mean_anomaly + moved
        lead = slow_lead + mul(centre, sin(anomaly)) + mul(second_centre, sin(2 * anomaly))
        longitude = mean_sun + moved + lead
        reduction = mul(first, sin(2 * longitude)) - mul(second, sin(4 * longitude))
        reduction += mul(third, sin(6 * longitude))
        positions.append((asin(mul(sin_obliquity, sin(longitude))), reduction - lead))
    return positions

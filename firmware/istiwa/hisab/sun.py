"""The `lean` sun: a Kepler ellipse with the Moon's and planets' pulls, in the units of fixed.py."""

from istiwa import const
from istiwa.hisab.fixed import ONE, RADIAN, SINES, TURN, asin, cos, div, mul, sin

if False:  # types only
    from collections.abc import Callable

    # Every sun model: (day, instants in ms after its 00:00 UT) -> (δ, e) at each.
    SunModel = Callable[[int, tuple[int, ...]], list[tuple[int, int]]]

_FOUR_YEARS = const(1461)  # days
_TICK_MS = const(21094)  # 1/4096 day

# Fitted to the full engine over 2000–2100: `python -m istiwa_tools.engine.fit_lean` prints it.
# Each is a value on day 0 and its change in 4096 days, then sine terms as amplitude, period and
# phase. Periods and phases are in 1/4096 day.
# fmt: off
SERIES = (
    (  # mean sun
        67192258, 20734,
        1051, 27846181, 18218189,  # the Moon's node
        81, 748016, 42583,  # half a year
    ),
    (85687832, -25576),  # anomaly
    (459513, -131),  # centre
    (4792, 0),  # second centre
    (  # obliquity
        5625428, -350,
        613, 27846181, 25175133,  # the Moon's node
        38, 748016, 603672,  # half a year
    ),
    (  # lead
        -280, 3,
        479, 1633829, 1122427,  # 1 Jupiter − 1 Earth
        431, 120957, 97992,  # the lunar month
        368, 1195871, 1139735,  # 2 Venus − 2 Earth
        321, 2391742, 542516,  # 1 Venus − 1 Earth
        182, 816915, 299838,  # 2 Jupiter − 2 Earth
        175, 17746285, 10214682,  # 1 Jupiter − 0 Earth
        173, 357438814, 191772521,  # 8 Venus − 13 Earth
        165, 5959417, 2547144,  # 2 Venus − 3 Earth
        143, 1597309, 132181,  # 2 Mars − 2 Earth
        120, 23609370, 19130053,  # 2 Mars − 1 Earth
        106, 1799502, 788695,  # 2 Jupiter − 1 Earth
        98, 27846181, 18290681,  # the Moon's node
        79, 12120920, 10517013,  # 3 Venus − 5 Earth
        76, 1706756, 1124337,  # 3 Venus − 4 Earth
        72, 498701, 488998,  # three times the anomaly
        45, 797247, 139940,  # 3 Venus − 3 Earth
        37, 856334, 257993,  # 3 Jupiter − 2 Earth
        29, 3694531, 64667,  # 3 Mars − 2 Earth
        26, 1548664, 996543,  # 1 Saturn − 1 Earth
        23, 1686669, 893120,  # the lunar month against the anomalistic
        19, 3194618, 2557067,  # 1 Mars − 1 Earth
        17, 44069806, 16736456,  # 1 Saturn − 0 Earth
    ),
)
# fmt: on


def lean(day: int, times: tuple[int, ...]) -> list[tuple[int, int]]:
    """Declination and equation of time at instants within a day of one another."""
    ticks = day * 4096 + sum(times) // len(times) // _TICK_MS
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
    for instant_ms in times:
        moved = turned + instant_ms * 4 // _FOUR_YEARS
        anomaly = mean_anomaly + moved
        lead = slow_lead + mul(centre, sin(anomaly)) + mul(second_centre, sin(2 * anomaly))
        longitude = mean_sun + moved + lead
        reduction = mul(first, sin(2 * longitude)) - mul(second, sin(4 * longitude))
        reduction += mul(third, sin(6 * longitude))
        positions.append((asin(mul(sin_obliquity, sin(longitude))), reduction - lead))
    return positions

"""Trigonometry in small integers, so that every board and every host gets the very same times.

An angle is counted in milliseconds of the Earth's turning (240000 to the degree, 0.015″ each),
so a longitude or an hour angle is already a time. A ratio, such as a sine, is counted in 2^-24.
No step leaves the 31 bits that MicroPython holds without allocating.
"""

from array import array

from istiwa import const

TURN = const(86400000)
HALF_TURN = const(43200000)
RIGHT_ANGLE = const(21600000)
RADIAN = const(13750987)
DEGREE = const(240000)
MINUTE = const(60000)  # of time
ONE = const(1 << 24)

_SIN_70_DEG = const(15765426)

# Of each whole degree to 90. Written out, as math.sin differs from port to port.
SINES = (
    0, 292803, 585516, 878052, 1170319, 1462231, 1753697, 2044628, 2334937,
    2624535, 2913333, 3201244, 3488179, 3774052, 4058776, 4342263, 4624427, 4905183,
    5184445, 5462127, 5738146, 6012416, 6284856, 6555381, 6823909, 7090358, 7354647,
    7616697, 7876426, 8133756, 8388608, 8640905, 8890570, 9137527, 9381700, 9623016,
    9861400, 10096781, 10329086, 10558244, 10784187, 11006844, 11226149, 11442034, 11654434,
    11863283, 12068519, 12270079, 12467901, 12661926, 12852093, 13038346, 13220627, 13398880,
    13573053, 13743091, 13908942, 14070557, 14227886, 14380881, 14529495, 14673684, 14813402,
    14948609, 15079262, 15205322, 15326749, 15443509, 15555564, 15662880, 15765426, 15863169,
    15956081, 16044131, 16127295, 16205546, 16278861, 16347217, 16410594, 16468971, 16522332,
    16570661, 16613941, 16652161, 16685309, 16713374, 16736348, 16754223, 16766996, 16774661,
    16777216,
)  # fmt: skip


def scaled(value: float, ratio: int) -> int:
    """A setting times `ratio`, read as a 32-bit float holds it whatever the interpreter."""
    return (int(array("f", (value,))[0] * 16777216) * ratio + (1 << 23)) >> 24


def degrees(value: float) -> int:
    """The angle of a setting, to 0.0001° (11 m on the ground)."""
    return scaled(value, 10000) * 24


def mul(value: int, ratio: int) -> int:
    high, ratio_high = value >> 12, ratio >> 12
    return high * ratio_high + ((high * (ratio & 4095) + ratio_high * (value & 4095)) >> 12) + 1


def div(part: int, whole: int) -> int:
    """The ratio of two values, where |part| < whole ≤ ONE."""
    ratio = 0
    for _ in range(4):
        part <<= 6
        ratio = (ratio << 6) + part // whole
        part %= whole
    return ratio


def sqrt(ratio: int) -> int:
    if ratio <= 0:
        return 0
    root = 8192 + (ratio >> 15)  # never too low, so Newton's steps fall until they are done
    while (better := (root + ratio // root) >> 1) < root:
        root = better
    return (root << 12) + ((ratio - root * root) << 12) // (2 * root + 1)


def sin(angle: int) -> int:
    folded = angle % HALF_TURN
    if folded > RIGHT_ANGLE:
        folded = HALF_TURN - folded
    degree = (folded + DEGREE // 2) // DEGREE
    step = (folded - degree * DEGREE) * 6215 // 5094  # the rest, in radians
    sine = SINES[degree]
    slope = SINES[90 - degree] - ((sine >> 12) * step >> 13)
    sine += ((slope >> 12) * step + ((slope & 4095) * step >> 12) + 2048) >> 12
    return sine if angle % TURN < HALF_TURN else -sine


def cos(angle: int) -> int:
    return sin(RIGHT_ANGLE - angle)


def asin(ratio: int) -> int:
    size = abs(ratio)
    if size > _SIN_70_DEG:  # the table is too flat here; halve the angle from the top
        angle = RIGHT_ANGLE - 2 * asin(sqrt((ONE - size) << 3) >> 2)
    else:
        degree = size * 57 >> 24
        while SINES[degree + 1] <= size:
            degree += 1
        below, above = SINES[degree], SINES[degree + 1]
        gap = above - below
        part = (size - below) * 3000
        step = part // gap * 80 + part % gap * 80 // gap
        # The sine bulges above its chord by step × (1° − step) × tan / 2.
        bulge = (step >> 5) * ((DEGREE - step) >> 5) >> 14
        angle = degree * DEGREE + step - bulge * ((below + above) // gap) // 188
    return angle if ratio >= 0 else -angle

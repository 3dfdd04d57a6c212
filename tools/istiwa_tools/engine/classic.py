"""The textbook sun models. Each takes a Julian Day and gives degrees."""

import math
from typing import NamedTuple

_J2000 = 2451545


class Position(NamedTuple):
    longitude_deg: float
    right_ascension_deg: float
    declination_deg: float
    equation_of_time_deg: float


def _sin(degrees: float) -> float:
    return math.sin(math.radians(degrees))


def _cos(degrees: float) -> float:
    return math.cos(math.radians(degrees))


def anugraha(jd: float) -> tuple[float, float]:
    """Rinto Anugraha, Mekanika Benda Langit (2012): declination and equation of time."""
    days = jd - _J2000
    t = 57.297 * 2 * math.pi * days / 365.25
    u = days / 36525
    mean = 280.46607 + 36000.7698 * u
    declination = (
        0.37877
        + 23.264 * _sin(t - 79.547)
        + 0.3812 * _sin(2 * t - 82.682)
        + 0.17132 * _sin(3 * t - 59.722)
    )
    thousandths_min = (
        -(1789 + 237 * u) * _sin(mean)
        - (7146 - 62 * u) * _cos(mean)
        + (9934 - 14 * u) * _sin(2 * mean)
        - (29 + 5 * u) * _cos(2 * mean)
        + (74 + 10 * u) * _sin(3 * mean)
        + (320 - 4 * u) * _cos(3 * mean)
        - 212 * _sin(4 * mean)
    )
    return declination, thousandths_min / 1000 / 4


def duffett_smith(jd: float) -> Position:
    """Duffett-Smith and Zwart, Practical Astronomy (4th ed.), solving Kepler's equation."""
    t = (jd - 2415020) / 36525
    mean_longitude = 279.6966778 + 36000.76892 * t + 0.0003025 * t**2
    perigee = 281.2208444 + 1.719175 * t + 0.000452778 * t**2
    eccentricity = 0.01675104 - 0.0000418 * t - 0.000000126 * t**2
    eccentric = mean_anomaly = math.radians((mean_longitude - perigee) % 360)
    for _ in range(4):
        excess = eccentric - eccentricity * math.sin(eccentric) - mean_anomaly
        eccentric -= excess / (1 - eccentricity * math.cos(eccentric))
    stretch = math.sqrt((1 + eccentricity) / (1 - eccentricity))
    true_anomaly = math.degrees(2 * math.atan(stretch * math.tan(eccentric / 2)))
    return _from_longitude(jd, true_anomaly + perigee)


def duffett_smith_approx(jd: float) -> Position:
    """The same book's short method, with the first term of the equation of the centre."""
    mean_longitude = 360 * (jd - 2455196.5) / 365.242191 + 279.557208
    centre = 360 / math.pi * 0.016705 * _sin(mean_longitude - 283.112438)
    return _from_longitude(jd, mean_longitude + centre)


def _from_longitude(jd: float, longitude: float) -> Position:
    c = (jd - _J2000) / 36525
    obliquity = 23 + 26 / 60 + (21.45 - 46.815 * c - 0.0006 * c**2 + 0.00181 * c**3) / 3600
    right_ascension = math.degrees(math.atan2(_cos(obliquity) * _sin(longitude), _cos(longitude)))
    declination = math.degrees(math.asin(_sin(obliquity) * _sin(longitude)))

    # The book reads α at noon as a sidereal time and turns it into UT; e is 12 h less that.
    # Taking sidereal time at the instant itself does the same at any hour.
    sidereal = 15 * (6.697374558 + 2400.051336 * c + 0.000025862 * c**2)
    equation_of_time = ((sidereal - right_ascension) % 360 - 180) * 0.9972695663
    return Position(longitude % 360, right_ascension % 360, declination, equation_of_time)

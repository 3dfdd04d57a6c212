"""The full engine's sun: IAU SOFA routines through pyerfa. It shares nothing with the firmware.

Instants are days since 2000-01-01 00:00 UT, and UT1 is taken as UTC.
"""

from dataclasses import dataclass

import erfa
import numpy as np
from numpy.typing import ArrayLike, NDArray

Floats = NDArray[np.float64]

JD_2000 = 2451544.5
_SEMIDIAMETER_AT_1_AU_ARCSEC = 959.63

# TT − UT1 in seconds, read from Skyfield 1.55: observed to 2025, predicted after.
# An error of 30 s here would move a prayer time by 0.08 s.
_DELTA_T_S = {
    1900: -2.0, 1910: 11.1, 1920: 21.6, 1930: 24.4, 1940: 24.4, 1950: 28.9, 1960: 33.1,
    1970: 39.9, 1980: 50.5, 1990: 56.9, 2000: 63.8, 2005: 64.7, 2010: 66.1, 2015: 67.6,
    2020: 69.4, 2030: 69.1, 2040: 69.7, 2050: 71.4, 2060: 74.2, 2070: 78.1, 2080: 83.0,
    2090: 88.9, 2100: 95.9, 2110: 104.0, 2150: 146.3, 2200: 221.6,
}  # fmt: skip


@dataclass(frozen=True)
class Sun:
    """The apparent geocentric sun, for the true equator and equinox of date."""

    longitude_deg: Floats
    right_ascension_deg: Floats
    declination_deg: Floats
    distance_au: Floats
    obliquity_deg: Floats
    equation_of_time_s: Floats
    # Geometric, for the mean ecliptic and equinox of date, as Kemenag's book prints them.
    geometric_longitude_deg: Floats
    latitude_arcsec: Floats

    @property
    def semidiameter_arcsec(self) -> Floats:
        return _SEMIDIAMETER_AT_1_AU_ARCSEC / self.distance_au


def delta_t_days(days_ut: ArrayLike) -> Floats:
    years = 2000 + np.asarray(days_ut) / 365.25
    return np.asarray(np.interp(years, list(_DELTA_T_S), list(_DELTA_T_S.values())) / 86400)


def sun_at(days_ut: ArrayLike) -> Sun:
    ut = np.asarray(days_ut, dtype=float)
    tt = ut + delta_t_days(ut)
    # The bare ufunc doesn't warn past 2100, where the series fades only slowly.
    heliocentric, _, _ = erfa.ufunc.epv00(JD_2000, tt)
    distance_au, geometric = erfa.pn(-heliocentric["p"])
    # The Earth's velocity relative to the Sun gives aberration and light time together.
    velocity = heliocentric["v"] / erfa.DC
    apparent = erfa.ab(geometric, velocity, distance_au, np.sqrt(1 - erfa.pm(velocity) ** 2))

    nutation_psi, nutation_eps = erfa.nut00b(JD_2000, tt)
    mean_obliquity, *_, to_true_equator = erfa.pn06(JD_2000, tt, nutation_psi, nutation_eps)
    obliquity = mean_obliquity + nutation_eps
    of_date = erfa.rxp(to_true_equator, apparent)
    right_ascension, declination = erfa.c2s(of_date)
    longitude, _ = erfa.c2s(erfa.rxp(erfa.rx(obliquity, np.eye(3)), of_date))
    geometric_longitude, latitude = erfa.c2s(erfa.rxp(erfa.ecm06(JD_2000, tt), geometric))

    hour_angle = erfa.gst06(JD_2000, ut, JD_2000, tt, to_true_equator) - right_ascension
    equation_of_time = erfa.anpm(hour_angle - (ut % 1 - 0.5) * erfa.D2PI)
    return Sun(
        longitude_deg=np.degrees(longitude) % 360,
        right_ascension_deg=np.degrees(right_ascension) % 360,
        declination_deg=np.degrees(declination),
        distance_au=distance_au,
        obliquity_deg=np.degrees(obliquity),
        equation_of_time_s=np.degrees(equation_of_time) * 240,
        geometric_longitude_deg=np.degrees(geometric_longitude) % 360,
        latitude_arcsec=np.degrees(latitude) * 3600,
    )


class SunTable:
    """The full sun over a span of days, computed every second day and interpolated.

    Eight-point interpolation is good to 0.001″, and makes a sweep of decades take seconds.
    """

    _STEP_DAYS = 2
    _POINTS = range(-3, 5)

    def __init__(self, first_day: int, last_day: int) -> None:
        spare_days = 6 * self._STEP_DAYS
        self._start = first_day - spare_days
        sun = sun_at(np.arange(self._start, last_day + spare_days, self._STEP_DAYS))
        self._values = np.array([sun.declination_deg, sun.equation_of_time_s])

    def __call__(self, days_ut: Floats) -> tuple[Floats, Floats]:
        """Declination in degrees and equation of time in seconds."""
        row, part = np.divmod((days_ut - self._start) / self._STEP_DAYS, 1)
        total = np.zeros((2, *days_ut.shape))
        for point in self._POINTS:
            weight = np.prod([(part - k) / (point - k) for k in self._POINTS if k != point], axis=0)
            total += weight * self._values[:, row.astype(int) + point]
        return total[0], total[1]

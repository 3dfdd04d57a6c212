"""Where the Sun and the Moon stand, from the Earth's centre or from a place.

The Sun is the full engine's. The Moon is PyEphem's, which stays within 0.3″ of DE421: SOFA's own
can be 18″ off, which is over half a minute in a conjunction.
Instants are days since 2000-01-01 00:00 UT, and angles are degrees. Everything broadcasts.
"""

from collections.abc import Callable

import ephem
import erfa
import numpy as np
from numpy.polynomial import chebyshev
from numpy.typing import ArrayLike

from istiwa_tools.engine.full import JD_2000, Floats, delta_t_days, sun_at

SUN, MOON = 0, 1
EARTH_RADIUS_AU = 6378137 / erfa.DAU
MONTH_DAYS = 29.530588861
_RADII_AU = (np.sin(np.radians(959.63 / 3600)), 0.2725076 * EARTH_RADIUS_AU)
_HORIZON_REFRACTION_DEG = 34 / 60
_FIRST_NEW_MOON = 5.59766  # the mean one of January 2000
_EPHEM_2000 = 36524.5
_NODES = 8  # of the polynomials that stand in for the series over the span
_HALF_SPAN_DAYS = 2


def _moon(tt: float) -> tuple[float, float, float]:
    date = _EPHEM_2000 + tt
    moon = ephem.Moon(date - ephem.delta_t(date) / 86400)  # it adds a ΔT of its own
    return moon.g_ra, moon.g_dec, moon.earth_distance


def _apparent(at: Floats) -> Floats:
    """The Sun's position and the Moon's, in au, in the intermediate frame of date."""
    tt = at + delta_t_days(at)
    sun, origin = sun_at(at), erfa.eo06a(JD_2000, tt)
    from_origin = np.radians(sun.right_ascension_deg) + origin
    right_ascension, declination, distance_au = np.array([_moon(instant) for instant in tt]).T
    return np.hstack(
        (
            erfa.s2p(from_origin, np.radians(sun.declination_deg), sun.distance_au),
            erfa.s2p(right_ascension + origin, declination, distance_au),
        )
    )


def crossings(value: Callable[[Floats], Floats], start: float, end: float) -> list[float]:
    """Where `value` changes sign, to a millisecond. Two within a 720th of the span are missed."""
    grid = np.linspace(start, end, 721)
    above = value(grid) > 0
    (found,) = np.nonzero(above[:-1] != above[1:])
    early, late = grid[found], grid[found + 1]
    for _ in range(19 if len(found) else 0):
        middle = (early + late) / 2
        same = (value(middle) > 0) == above[found]
        early, late = np.where(same, middle, early), np.where(same, late, middle)
    return [float(instant) for instant in early]


def radius_deg(body: int, position: Floats) -> Floats:
    return np.asarray(np.degrees(np.arcsin(_RADII_AU[body] / erfa.pm(position))))


def apart_deg(one: Floats, other: Floats) -> Floats:
    return np.asarray(np.degrees(erfa.sepp(one, other)))


def refraction_deg(altitude_deg: Floats) -> Floats:
    """Sæmundsson's formula, from the true altitude."""
    height = np.maximum(altitude_deg, -1)
    return np.asarray(1.02 / 60 / np.tan(np.radians(height + 10.3 / (height + 5.11))))


def mean_phase(near: float, full: bool = False) -> float:
    """The nearest mean new or full moon, which is within 15 hours of the true one."""
    first = _FIRST_NEW_MOON + MONTH_DAYS / 2 * full
    return first + MONTH_DAYS * round((near - first) / MONTH_DAYS)


class Sky:
    """For two days on either side of `middle`, at the given places."""

    def __init__(
        self, middle: float, latitude: ArrayLike = 0, longitude: ArrayLike = 0, height_m: float = 0
    ) -> None:
        self._middle = middle
        self._latitude, self._longitude = np.radians(latitude), np.radians(longitude)
        self.dip_deg = 1.76 / 60 * height_m**0.5
        nodes = chebyshev.chebpts1(_NODES)
        vectors = _apparent(middle + nodes * _HALF_SPAN_DAYS)
        self._series = chebyshev.chebfit(nodes, vectors, _NODES - 1)

    def _turned(self, at: ArrayLike) -> Floats:
        return np.asarray(erfa.era00(JD_2000, at) + self._longitude)

    def geocentric(self, body: int, at: ArrayLike) -> Floats:
        scaled = (np.asarray(at) - self._middle) / _HALF_SPAN_DAYS
        series = self._series[:, 3 * body : 3 * body + 3]
        return np.asarray(np.moveaxis(chebyshev.chebval(scaled, series), 0, -1))

    def topocentric(self, body: int, at: ArrayLike) -> Floats:
        place = erfa.gd2gc(erfa.WGS84, self._turned(at), self._latitude, 0) / erfa.DAU
        return np.asarray(self.geocentric(body, at) - place)

    def hour_angle(self, position: Floats, at: ArrayLike) -> tuple[Floats, Floats]:
        """With the declination, both in radians."""
        right_ascension, declination = erfa.c2s(position)
        return self._turned(at) - right_ascension, declination

    def horizontal(self, position: Floats, at: ArrayLike) -> tuple[Floats, Floats]:
        """Azimuth from true north, and altitude without refraction."""
        azimuth, altitude = erfa.hd2ae(*self.hour_angle(position, at), self._latitude)
        return np.degrees(azimuth), np.degrees(altitude)

    def limb_above_horizon_deg(self, body: int, at: ArrayLike) -> Floats:
        """Zero as the body rises or sets."""
        position = self.topocentric(body, at)
        lift = radius_deg(body, position) + _HORIZON_REFRACTION_DEG + self.dip_deg
        return np.asarray(self.horizontal(position, at)[1] + lift)

    def ahead(self, at: ArrayLike) -> Floats:
        """Positive while the Moon is east of the Sun in ecliptic longitude."""
        pole = erfa.rxp(erfa.c2i00b(JD_2000, self._middle), erfa.ecm06(JD_2000, self._middle)[2])
        normal = erfa.pxp(self.geocentric(SUN, at), self.geocentric(MOON, at))
        return np.asarray(erfa.pdp(normal, pole))

    def syzygy(self) -> float:
        """The new or full moon that is within a day of the middle."""
        return crossings(self.ahead, self._middle - 1, self._middle + 1)[0]

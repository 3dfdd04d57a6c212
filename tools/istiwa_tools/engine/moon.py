"""The Moon and the Sun as a crescent-watcher needs them, from the IAU SOFA routines.

Instants are days since 2000-01-01 00:00 UT, and angles are degrees. Everything broadcasts.
"""

import erfa
import numpy as np
from numpy.polynomial import chebyshev
from numpy.typing import ArrayLike

from istiwa_tools.engine.full import JD_2000, Floats, delta_t_days, sun_at

_SUNSET_DEG = -50 / 60
_NODES = 8  # of the polynomials that stand in for the series over the span
_HALF_SPAN_DAYS = 2


def _earth_angle(at: ArrayLike) -> Floats:
    return np.asarray(erfa.era00(JD_2000, at))


def _apparent(at: Floats) -> tuple[Floats, Floats]:
    """The Sun's direction and the Moon's position in au, in the intermediate frame of date."""
    tt = at + delta_t_days(at)
    sun = sun_at(at)
    from_origin = np.radians(sun.right_ascension_deg) + erfa.eo06a(JD_2000, tt)
    moon = erfa.moon98(JD_2000, tt)
    # For a body that travels with the Earth, light time is the whole of the aberration.
    moon_au = moon["p"] - moon["v"] * erfa.pm(moon["p"])[:, None] / erfa.DC
    return (
        erfa.s2c(from_origin, np.radians(sun.declination_deg)),
        erfa.rxp(erfa.c2i00b(JD_2000, tt), moon_au),
    )


def _refraction_deg(altitude_deg: Floats) -> Floats:
    """Sæmundsson's formula, from the true altitude."""
    height = np.maximum(altitude_deg, -1)
    return np.asarray(1.02 / 60 / np.tan(np.radians(height + 10.3 / (height + 5.11))))


class Evening:
    """The sky around the sunsets of one civil `day`, at the given places."""

    def __init__(self, day: int, latitude: ArrayLike, longitude: ArrayLike) -> None:
        self.day = day
        self._latitude, self._longitude = np.radians(latitude), np.radians(longitude)
        nodes = chebyshev.chebpts1(_NODES)
        vectors = np.hstack(_apparent(day + 1 + nodes * _HALF_SPAN_DAYS))
        self._series = chebyshev.chebfit(nodes, vectors, _NODES - 1)
        self.sunset = self.sun_at_altitude(_SUNSET_DEG, setting=True)

    def _vectors(self, at: ArrayLike) -> tuple[Floats, Floats]:
        scaled = (np.asarray(at) - self.day - 1) / _HALF_SPAN_DAYS
        vectors = np.moveaxis(chebyshev.chebval(scaled, self._series), 0, -1)
        return vectors[..., :3], vectors[..., 3:]

    def sun_at_altitude(self, altitude_deg: float, setting: bool) -> Floats:
        """When the Sun sets to it that evening, or rises to it next morning; NaN if it doesn't."""
        at = self.day + (0.75 if setting else 1.25) - self._longitude / erfa.D2PI
        for _ in range(3):
            right_ascension, declination = erfa.c2s(self._vectors(at)[0])
            cosine = np.sin(np.radians(altitude_deg)) - np.sin(self._latitude) * np.sin(declination)
            cosine /= np.cos(self._latitude) * np.cos(declination)
            wanted = np.arccos(np.clip(cosine, -1, 1)) * (1 if setting else -1)
            hour_angle = _earth_angle(at) + self._longitude - right_ascension
            at = at + erfa.anpm(wanted - hour_angle) / erfa.D2PI
        return np.where(np.abs(cosine) < 1, at, np.nan)

    def elongation_deg(self, at: ArrayLike) -> Floats:
        """Geocentric; negative before conjunction in ecliptic longitude."""
        sun, moon = self._vectors(at)
        ecliptic_pole = erfa.pxp(sun, self._vectors(np.asarray(at) + 0.1)[0])
        side = np.sign(erfa.pdp(erfa.pxp(sun, moon), ecliptic_pole))
        return np.asarray(side * np.degrees(erfa.sepp(sun, moon)))

    def moon_altitude_deg(self, topocentric: bool, refracted: bool = False) -> Floats:
        """Of the Moon's centre at sunset."""
        turned = _earth_angle(self.sunset) + self._longitude
        moon = self._vectors(self.sunset)[1]
        if topocentric:
            moon = moon - erfa.gd2gc(erfa.WGS84, turned, self._latitude, 0) / erfa.DAU
        altitude = 90 - np.degrees(erfa.sepp(erfa.s2c(turned, self._latitude), moon))
        return np.asarray(altitude + _refraction_deg(altitude) if refracted else altitude)

"""The way to the Ka'bah, and when the Sun's shadow shows it (rashdul kiblat).

Instants are days since 2000-01-01 00:00 UT, and angles are degrees.
"""

import datetime
from dataclasses import dataclass

import erfa
import numpy as np
from geographiclib.geodesic import Geodesic

from istiwa_tools import dates
from istiwa_tools.engine.full import Floats, SunTable

KABAH = (21.4225, 39 + 49 / 60 + 34 / 3600)  # BMKG's: 21°25′21″ N, 39°49′34″ E
SPHERE = Geodesic(6371008.8, 0)
# Around these the Sun stands over the Ka'bah, and over its antipode.
_OVER_KABAH, _OVER_ANTIPODE = ((5, 27), (7, 15)), ((1, 13), (11, 28))


@dataclass(frozen=True)
class Shadow:
    """A moment at which an upright rod's shadow lies along the kiblat."""

    at: float
    toward: bool  # it points from the rod to the Ka'bah, rather than away
    sun_altitude_deg: float


def bearing(latitude: float, longitude: float, earth: Geodesic = SPHERE) -> tuple[float, float]:
    """The azimuth from true north, and the distance in km."""
    way = earth.Inverse(latitude, longitude, *KABAH)
    return way["azi1"] % 360, way["s12"] / 1000


def _shadows(sun: SunTable, at: Floats, latitude: float, longitude: float) -> list[Shadow]:
    declination, equation_s = sun(at)
    hour_angle = np.radians(360 * (at % 1 - 0.5) + longitude + equation_s / 240)
    azimuth, altitude = erfa.hd2ae(hour_angle, np.radians(declination), np.radians(latitude))
    toward = np.cos(azimuth - np.radians(bearing(latitude, longitude)[0])) < 0
    return list(map(Shadow, at.tolist(), toward.tolist(), np.degrees(altitude).tolist()))


def daily(days: range, latitude: float, longitude: float) -> list[Shadow]:
    """All in daylight, from a day before `days` to a day after: none, one or two a day."""
    sun = SunTable(days[0] - 2, days[-1] + 2)
    north, way = np.radians(latitude), np.radians(bearing(latitude, longitude)[0])
    # The Sun is in the kiblat's vertical plane when size × cos(H + shift) = cos φ sin A tan δ.
    size = np.hypot(np.sin(north) * np.sin(way), np.cos(way))
    shift = np.arctan2(np.cos(way), np.sin(north) * np.sin(way))
    noon = np.arange(days[0] - 1, days[-1] + 2) + 0.5 - longitude / 360
    found = []
    for side in (-1, 1):
        at = noon
        for _ in range(8):
            declination, equation_s = sun(at)
            cosine = np.cos(north) * np.sin(way) * np.tan(np.radians(declination)) / size
            hour_angle = erfa.anpm(side * np.arccos(np.clip(cosine, -1, 1)) - shift)
            at = noon + hour_angle / erfa.D2PI - equation_s / 86400
        found += _shadows(sun, at[np.abs(cosine) < 1], latitude, longitude)
    return sorted((one for one in found if one.sun_altitude_deg > 0), key=lambda one: one.at)


def yearly(year: int, latitude: float, longitude: float, antipode: bool = False) -> list[Shadow]:
    """The two noons at the Ka'bah, or its antipode, with the Sun most nearly overhead there."""
    found = []
    for month, number in _OVER_ANTIPODE if antipode else _OVER_KABAH:
        day = dates.to_day(datetime.date(year, month, number))
        sun = SunTable(day - 4, day + 4)
        noons = np.arange(day - 3, day + 4) + (1 if antipode else 0.5) - KABAH[1] / 360
        declination, equation_s = sun(noons)
        best = [np.abs(declination - KABAH[0] * (-1 if antipode else 1)).argmin()]
        found += _shadows(sun, (noons - equation_s / 86400)[best], latitude, longitude)
    return found

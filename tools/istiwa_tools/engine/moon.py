"""The sky at sunset, as a calendar's rule asks about it."""

import erfa
import numpy as np
from numpy.typing import ArrayLike

from istiwa_tools.engine.full import Floats
from istiwa_tools.engine.sky import MOON, SUN, Sky, apart_deg, refraction_deg

_SUNSET_DEG = -50 / 60


class Evening(Sky):
    """Around the sunsets of one civil `day`, at the given places."""

    def __init__(
        self, day: int, latitude: ArrayLike, longitude: ArrayLike, height_m: float = 0
    ) -> None:
        super().__init__(day + 1, latitude, longitude, height_m)
        self.day = day
        self.sunset = self.sun_at_altitude(_SUNSET_DEG - self.dip_deg, setting=True)

    def sun_at_altitude(self, altitude_deg: float, setting: bool) -> Floats:
        """When the Sun sets to it that evening, or rises to it next morning; NaN if it doesn't."""
        at = self.day + (0.75 if setting else 1.25) - self._longitude / erfa.D2PI
        for _ in range(3):
            hour_angle, declination = self.hour_angle(self.geocentric(SUN, at), at)
            cosine = np.sin(np.radians(altitude_deg)) - np.sin(self._latitude) * np.sin(declination)
            cosine /= np.cos(self._latitude) * np.cos(declination)
            wanted = np.arccos(np.clip(cosine, -1, 1)) * (1 if setting else -1)
            at = at + erfa.anpm(wanted - hour_angle) / erfa.D2PI
        return np.where(np.abs(cosine) < 1, at, np.nan)

    def elongation_deg(self, at: ArrayLike) -> Floats:
        """Geocentric; negative before conjunction in ecliptic longitude."""
        apart = apart_deg(self.geocentric(SUN, at), self.geocentric(MOON, at))
        return np.asarray(np.sign(self.ahead(at)) * apart)

    def moon_altitude_deg(self, topocentric: bool, refracted: bool = False) -> Floats:
        """Of the Moon's centre at sunset."""
        moon = (self.topocentric if topocentric else self.geocentric)(MOON, self.sunset)
        altitude = self.horizontal(moon, self.sunset)[1]
        return np.asarray(altitude + refraction_deg(altitude) if refracted else altitude)

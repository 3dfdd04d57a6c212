"""The young Moon at one sunset in one place, and what each criterion makes of it."""

from dataclasses import dataclass
from functools import partial

import numpy as np

from istiwa_tools.engine import calendars
from istiwa_tools.engine.moon import Evening
from istiwa_tools.engine.sky import MOON, SUN, Sky, apart_deg, crossings, mean_phase, radius_deg

# Odeh (2004), "New criterion for lunar crescent visibility": the least V of each zone.
_ODEH_ZONES = {"naked-eye": 5.65, "maybe-naked-eye": 2, "optical-aid": -0.96}
_ODEH_CURVE = (-0.1018, 0.7319, -6.3226, 7.1651)  # in the crescent's width in arcminutes
_BEST_TIME = 4 / 9  # of the lag, after sunset


@dataclass(frozen=True)
class Crescent:
    sunset: float
    moonset: float | None
    age_h: float
    lag_min: float | None
    altitude_deg: float  # of the centre: topocentric and refracted, as BMKG gives it
    unrefracted_altitude_deg: float
    geocentric_altitude_deg: float
    elongation_deg: float  # geocentric
    topocentric_elongation_deg: float
    azimuth_deg: float
    sun_azimuth_deg: float
    illuminated_percent: float
    odeh_v: float | None


def conjunction(near: float) -> float:
    """Geocentric, in apparent ecliptic longitude."""
    return Sky(mean_phase(near)).syzygy()


def _odeh_v(sky: Sky, at: float) -> float:
    sun, moon = sky.topocentric(SUN, at), sky.topocentric(MOON, at)
    width = 60 * radius_deg(MOON, moon) * (1 - np.cos(np.radians(apart_deg(sun, moon))))
    arc_of_vision = sky.horizontal(moon, at)[1] - sky.horizontal(sun, at)[1]
    return float(arc_of_vision - np.polyval(_ODEH_CURVE, width))


def crescent(sky: Evening, born: float) -> Crescent:
    """The Sun must set there that day."""
    at = float(sky.sunset)
    limb = partial(sky.limb_above_horizon_deg, MOON)
    if limb(at) > 0:
        moonsets = crossings(limb, at, at + 0.5)[:1]
    else:
        moonsets = crossings(limb, at - 0.5, at)[-1:]
    lag = moonsets[0] - at if moonsets else None
    sun, moon = sky.topocentric(SUN, at), sky.topocentric(MOON, at)
    azimuth, altitude = sky.horizontal(moon, at)
    phase_angle = apart_deg(sun - moon, -moon)
    return Crescent(
        sunset=at,
        moonset=None if lag is None else at + lag,
        age_h=24 * (at - born),
        lag_min=None if lag is None else 1440 * lag,
        altitude_deg=float(sky.moon_altitude_deg(topocentric=True, refracted=True)),
        unrefracted_altitude_deg=float(altitude),
        geocentric_altitude_deg=float(sky.moon_altitude_deg(topocentric=False)),
        elongation_deg=abs(float(sky.elongation_deg(at))),
        topocentric_elongation_deg=float(apart_deg(sun, moon)),
        azimuth_deg=float(azimuth),
        sun_azimuth_deg=float(sky.horizontal(sun, at)[0]),
        illuminated_percent=float(50 + 50 * np.cos(np.radians(phase_angle))),
        odeh_v=_odeh_v(sky, at + _BEST_TIME * max(lag or 0, 0)) if at > born else None,
    )


def verdicts(sky: Evening, moon: Crescent, day: int) -> dict[str, bool | str]:
    """`mabims_indonesia` and `khgt` are for the whole of their domains on that civil `day`."""
    exists = moon.age_h > 0 and bool(sky.limb_above_horizon_deg(MOON, moon.sunset) > 0)
    v = moon.odeh_v if exists and moon.odeh_v is not None else -np.inf
    return {
        "mabims": bool(calendars.meets_mabims(sky)),
        "mabims_indonesia": calendars.mabims(day),
        "khgt": calendars.khgt(day),
        "wujudul_hilal": exists,
        "odeh": next((zone for zone, least in _ODEH_ZONES.items() if v >= least), "not-visible"),
    }

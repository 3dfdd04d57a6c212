"""Prayer times solved afresh on the full sun, in 64-bit floats, to check the firmware's against.

Only the method's definition is taken from the firmware: not its sun, its trigonometry or its
interpolation.
"""

from dataclasses import dataclass

import numpy as np

from istiwa.hisab import TIMES
from istiwa.hisab.fixed import DEGREE
from istiwa.hisab.schedule import Timetable
from istiwa_tools.engine.full import Floats, SunTable

_MOST_PASSES = 30
_SETTLED_S = 0.01


@dataclass(frozen=True)
class Reference:
    """One of the times on each of many days."""

    seconds: Floats  # after 00:00 UTC of the day; its closest approach if it doesn't get there
    climb_arcsec_per_s: Floats  # how fast its altitude changes then


def reference_times(timetable: Timetable, days: range, sun: SunTable) -> dict[str, Reference]:
    """Subuh to isya, where the sun crosses the method's altitudes."""
    method, settings = timetable.method, timetable.settings
    latitude = np.radians(settings["latitude"])
    midnight = np.array(days, dtype=float)
    offset_s = timetable.zone.offset_s(days[0] * 86400)
    noon_s = (43200 - settings["longitude"] * 240 + offset_s) % 86400 - offset_s

    held = None
    if hour := method.row.get("sun"):
        hours = {"noon": 12, "settings": settings["sun_hour_ut"]}.get(hour, hour)
        hour_s = np.full(len(days), float(hours) * 3600)
        if hour == "noon":
            hour_s -= [timetable.zone.offset_s(day * 86400 + int(noon_s)) for day in days]
        held = sun(midnight + hour_s / 86400)

    def position(at_s: Floats) -> tuple[Floats, Floats]:
        """Declination in radians, and the transit that the equation of time gives."""
        declination_deg, equation_s = held or sun(midnight + at_s / 86400)
        return np.radians(declination_deg), noon_s - equation_s

    def crossing(altitude: Floats | float, side: int) -> Reference:
        at_s = transit_s + side * 21600
        for _ in range(_MOST_PASSES):
            declination, meridian_s = position(at_s)
            swing = np.cos(latitude) * np.cos(declination)
            cosine = (np.sin(altitude) - np.sin(latitude) * np.sin(declination)) / swing
            hour_angle = np.arccos(np.clip(cosine, -1, 1))
            guess_s, at_s = at_s, meridian_s + side * np.degrees(hour_angle) * 240
            if np.abs(at_s - guess_s).max() < _SETTLED_S:
                break
        climb = 15 * swing * np.sin(hour_angle) / np.cos(altitude)
        return Reference(at_s, climb)

    transit_s = np.full(len(days), noon_s)
    for _ in range(3):
        _, transit_s = position(transit_s)
    hour = method.row.get("asar")
    declination, _ = position(np.full(len(days), float(hour) * 3600) if hour else transit_s)
    shadows = 2 if settings["asar"] == "hanafi" else 1
    asar = np.arctan(1 / (shadows + np.tan(np.abs(latitude - declination))))

    def at(altitude: int, side: int) -> Reference:
        return crossing(np.radians(altitude / DEGREE), side)

    times = (
        at(method.subuh, -1),
        at(method.horizon, -1),
        at(method.dhuha, -1),
        Reference(transit_s, np.full(len(days), 15.0)),  # no altitude defines it: the sky's rate
        crossing(asar, 1),
        at(method.maghrib, 1),
        at(method.isya, 1),
    )
    return dict(zip(TIMES[1:], times, strict=True))

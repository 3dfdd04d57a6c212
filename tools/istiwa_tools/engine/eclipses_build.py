"""Writes the firmware's table of eclipses: `python -m istiwa_tools.engine.eclipses_build`."""

import struct
from binascii import b2a_base64
from collections.abc import Iterator

import erfa
import numpy as np

from istiwa.hisab.civil import day_number
from istiwa.planner.sky import ECLIPSE_FORMAT
from istiwa_tools import paths
from istiwa_tools.engine import eclipses
from istiwa_tools.engine.sky import EARTH_RADIUS_AU, MOON, SUN, Sky, radius_deg

YEARS = range(2026, 2100)
_UNIT = 10_000
_HOURS = np.linspace(-2.5, 2.5, 11)


def _bessel(sky: Sky, middle: float) -> tuple[list[float], float]:
    """The last five columns, and for how many minutes the shadow may be on the Earth each way."""
    at = middle + _HOURS / 24
    sun, moon = sky.geocentric(SUN, at), sky.geocentric(MOON, at)
    distance, axis = erfa.pn(sun - moon)
    east = erfa.pn(erfa.pxp([0, 0, 1], axis))[1]
    x, y, z = (erfa.pdp(moon, way) / EARTH_RADIUS_AU for way in (east, erfa.pxp(axis, east), axis))
    radii = [
        np.sin(np.radians(radius_deg(b, p))) * erfa.pm(p) for b, p in ((SUN, sun), (MOON, moon))
    ]
    shadow = float(np.mean(z * sum(radii) / distance + radii[1] / EARTH_RADIUS_AU))
    (dx, x0), (dy, y0) = np.polyfit(_HOURS, x, 1), np.polyfit(_HOURS, y, 1)
    hours = np.arange(-240, 241) / 60
    touching = hours[np.hypot(x0 + dx * hours, y0 + dy * hours) < 1 + shadow]
    return [x0, y0, dx, dy, shadow], 60 * np.abs(touching).max(initial=0)


def rows(years: range) -> Iterator[bytes]:
    span = (day_number(year, 1, 1) for year in (years[0], years[-1] + 1))
    for sky, middle, full in eclipses.near_misses(*span):
        if full:
            eclipse = eclipses.eclipse_in(sky, middle, True)
            start, end = (eclipse.phases if eclipse else {}).get("partial", (middle, middle))
            middle, half_min, elements = (start + end) / 2, 720 * (end - start), [0.0] * 5
        minute = round(middle * 1440)
        if not full:
            elements, half_min = _bessel(sky, minute / 1440)
        body = sky.geocentric(MOON if full else SUN, minute / 1440)
        hour_angle, declination = sky.hour_angle(body, minute / 1440)
        if half_min:
            values = (declination, erfa.anpm(hour_angle), *elements)
            scaled = (round(_UNIT * float(value)) for value in values)
            yield b2a_base64(struct.pack(ECLIPSE_FORMAT, minute, round(half_min), *scaled))


if __name__ == "__main__":
    (paths.PACKAGE / "hisab" / "eclipses.txt").write_bytes(b"".join(rows(YEARS)))

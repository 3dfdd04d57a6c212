"""Each Hijri calendar's rule, asked on the 29th of a month: is tomorrow the first?"""

from collections.abc import Callable
from functools import cache

import numpy as np
from hijridate import Gregorian, ummalqura
from numpy.typing import NDArray

from istiwa_tools import dates
from istiwa_tools.engine.full import Floats
from istiwa_tools.engine.moon import Evening
from istiwa_tools.geo import places

MABIMS_ALTITUDE_DEG, MABIMS_ELONGATION_DEG = 3, 6.4
_MAKKAH = (21.4225, 39.8262)
_MOONSET_DEG = -50 / 60
_NEW_ZEALAND = (-41.29, 174.78)  # Wellington
_DAWN_DEG = -18
# The American mainland's Pacific side, where its sun sets last: (latitude, longitude).
_PACIFIC_COAST = (
    (-53.9, -71.3), (-52.5, -73.6), (-46.8, -75.6), (-41.0, -73.9), (-37.2, -73.6),
    (-30.2, -71.6), (-18.5, -70.4), (-14.2, -76.3), (-6.0, -81.1), (-4.7, -81.3), (1.0, -80.0),
    (8.0, -82.9), (10.3, -85.8), (14.0, -91.4), (15.7, -96.5), (18.3, -103.5), (20.4, -105.7),
    (22.9, -110.0), (27.8, -115.1), (34.5, -120.5), (40.4, -124.4), (48.2, -124.7),
    (51.2, -127.8), (58.4, -137.0), (59.2, -151.9), (55.9, -159.0), (54.9, -163.3),
    (58.6, -162.1), (61.6, -166.1), (65.6, -168.1),
)  # fmt: skip


@cache
def _indonesia() -> Floats:
    return np.array([(place.latitude, place.longitude) for place in places.all_places()]).T


@cache
def _americas() -> Floats:
    """The coast with nine more points along each stretch."""
    corners = np.arange(len(_PACIFIC_COAST))
    steps = np.linspace(0, corners[-1], 10 * corners[-1] + 1)
    return np.array([np.interp(steps, corners, axis) for axis in np.array(_PACIFIC_COAST).T])


def meets_mabims(sky: Evening) -> NDArray[np.bool]:
    """3° high as seen, and 6.4° from the Sun, at sunset."""
    high = sky.moon_altitude_deg(topocentric=True, refracted=True) >= MABIMS_ALTITUDE_DEG
    return high & (sky.elongation_deg(sky.sunset) >= MABIMS_ELONGATION_DEG)


def mabims(day: int) -> bool:
    """Met in one of Kemenag's places."""
    return bool(meets_mabims(Evening(day, *_indonesia())).any())


def khgt(day: int) -> bool:
    """5° high and 8° from the Sun, both geocentric, at sunset anywhere before 00:00 UT.

    Later will do on the American mainland, if conjunction came before dawn in New Zealand.
    """
    sky = Evening(day, *_americas())
    # A Moon 8° east of the Sun stands 7° high somewhere along the line of sunset.
    if sky.elongation_deg(day + 1) >= 8:
        return True
    seen = (sky.moon_altitude_deg(topocentric=False) >= 5) & (sky.elongation_deg(sky.sunset) >= 8)
    if not seen.any():
        return False
    dawn = Evening(day, *_NEW_ZEALAND).sun_at_altitude(_DAWN_DEG, setting=False)
    return bool(sky.elongation_deg(dawn) > 0)


def makkah_rule(day: int) -> bool:
    """Umm al-Qura's rule since 1423: at Makkah, conjunction before sunset and moonset after."""
    sky = Evening(day, *_MAKKAH)
    above = sky.moon_altitude_deg(topocentric=True) > _MOONSET_DEG
    return bool(above and sky.elongation_deg(sky.sunset) > 0)


def umm_al_qura(day: int) -> bool:
    """The published table for as long as it runs, then the rule behind it."""
    tomorrow = dates.from_day(day + 1)
    if tomorrow.timetuple()[:3] > ummalqura.GREGORIAN_RANGE[1]:
        return makkah_rule(day)
    return Gregorian.fromdate(tomorrow).to_hijri().day == 1


RULES: dict[str, Callable[[int], bool]] = {
    "mabims": mabims,
    "khgt": khgt,
    "umm-al-qura": umm_al_qura,
}


def month_starts(rule: Callable[[int], bool], first_day: int, months: int) -> list[int]:
    """`first_day`, which starts a month, and the starts of the `months` after it."""
    starts = [first_day]
    for _ in range(months):
        starts.append(starts[-1] + (29 if rule(starts[-1] + 28) else 30))
    return starts

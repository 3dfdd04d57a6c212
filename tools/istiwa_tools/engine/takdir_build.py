"""Writes Diyanet's summer limits by latitude: `python -m istiwa_tools.engine.takdir_build`.

The rule (docs/methods.md) looks weeks ahead and behind, which would take the board too long. No
published time goes into the table.
"""

import numpy as np

from istiwa.hisab.civil import day_number
from istiwa.hisab.fixed import DEGREE
from istiwa.hisab.sun import lean
from istiwa_tools import paths

_LATITUDE_TENTHS = range(445, 721, 5)
_SOLSTICE = day_number(2026, 6, 21) + 0.35
_REACH = 1500  # tenths of a day either side of it
_SUBUH_DEG, _ISYA_DEG, _HORIZON_DEG = 18, 16, 50 / 60
_MARGIN_S = 7 * 60
_LEAST_NIGHT_S = 5 * 3600
_EASING_S = 20 * 60
# Diyanet takes the last whole day with a true dawn, so its share jumps between neighbouring towns
# and years. This many tenths of a day before the dawn fails gives the middle of that scatter.
_LAST_DAWN = 4
_LEGEND = "Limits by tenths of a degree; see estimates.py. Written by engine/takdir_build.py."


def _sun() -> tuple[np.ndarray, np.ndarray]:
    """Declination in radians and the equation of time in seconds, each tenth of a day."""
    days = range(int(_SOLSTICE) - _REACH // 10, int(_SOLSTICE) + _REACH // 10 + 2)
    declination, equation = np.array([lean(day, (0,))[0] for day in days]).T
    instants = _SOLSTICE + np.arange(-_REACH, _REACH + 1) / 10
    return (
        np.radians(np.interp(instants, days, declination) / DEGREE),
        np.interp(instants, days, equation) / 1000,
    )


def limits(latitude_deg: float, declination: np.ndarray, equation_s: np.ndarray) -> list[int]:
    latitude = np.radians(latitude_deg)

    def from_transit_s(depression_deg: float) -> np.ndarray:
        height = -np.sin(np.radians(depression_deg)) - np.sin(latitude) * np.sin(declination)
        cosine = np.clip(height / np.cos(latitude) / np.cos(declination), -1, 1)
        return np.asarray(np.degrees(np.arccos(cosine)) * 240)

    maghrib_s = np.minimum(from_transit_s(_HORIZON_DEG) + _MARGIN_S, 43200 - _LEAST_NIGHT_S / 2)
    night_s, dawn_s = 86400 - 2 * maghrib_s, from_transit_s(_SUBUH_DEG)
    dawnless = np.flatnonzero(dawn_s > 43199.9)
    reach = _REACH - dawnless[0] + _LAST_DAWN if dawnless.size else 0
    last = _REACH - reach
    share = (86400 - maghrib_s[last] - dawn_s[last]) / 3 / night_s[last]
    found = [share * 10000, reach]
    for side, depression_deg in ((-1, _SUBUH_DEG), (1, _ISYA_DEG)):
        true_s = from_transit_s(depression_deg) - side * equation_s
        estimate_s = maghrib_s + share * depression_deg / _ISYA_DEG * night_s - side * equation_s
        for way in (-1, 1):
            at = _REACH + way * reach
            found += [estimate_s[at], np.argmax(true_s[at::way] <= estimate_s[at] - _EASING_S)]
    return [round(value) for value in found]


def text() -> str:
    sun = _sun()
    found = np.array([limits(tenths / 10, *sun) for tenths in _LATITUDE_TENTHS])
    rises = np.diff(found, axis=0, append=found[-1:])  # so that the board reads only one row
    rows = (
        f"{tenths} limits={','.join(map(str, values))} rise_to_next={','.join(map(str, rise))}\n"
        for tenths, values, rise in zip(_LATITUDE_TENTHS, found, rises, strict=True)
    )
    return f"{''.join(rows)}\n# {_LEGEND}\n"


if __name__ == "__main__":
    (paths.PACKAGE / "hisab" / "takdir.txt").write_text(text(), encoding="utf-8", newline="\n")

"""What elevation does to maghrib: a method that counts the dip, against one that doesn't."""

from bisect import bisect_left
from typing import Any

from istiwa import settings
from istiwa.hisab import TIMES, methods
from istiwa.hisab.fixed import MINUTE
from istiwa.hisab.schedule import Timetable
from istiwa_tools.engine.suns import SunModel
from istiwa_tools.phrases import phrase
from istiwa_tools.reports import terminal

_MAGHRIB = TIMES.index("maghrib")
_HEIGHTS_M = range(9001)
_GAPS_MIN = range(1, 6)
_ROWS = {name: methods.row(name) for name in methods.NAMES}
_DIPPING = next(name for name, row in _ROWS.items() if "dip" in row)
# It reads the sun in the same way, so the horizon is all that differs.
LEVEL = next(
    name
    for name, row in _ROWS.items()
    if "dip" not in row and row.get("sun") == _ROWS[_DIPPING].get("sun")
)


def _equinox_sun(_day: int, instants_ms: tuple[int, ...]) -> list[tuple[int, int]]:
    return [(0, 0)] * len(instants_ms)


def thresholds_m(mosque: dict[str, Any], day: int, sun: SunModel) -> list[int | None]:
    """The height from which the two agree, then those above which they are 1 to 5 minutes apart."""

    def maghrib_ms(method: str, height_m: int) -> int:
        changed = mosque | {"method": method, "elevation_m": height_m}
        return Timetable(changed, sun).day(day).raw_ms[_MAGHRIB]

    flat_ms = maghrib_ms(LEVEL, 0)

    def first_height_m(gap_ms: int) -> int:
        return bisect_left(_HEIGHTS_M, gap_ms, key=lambda m: maghrib_ms(_DIPPING, m) - flat_ms)

    found = [first_height_m(0), *(first_height_m(gap * MINUTE + 1) - 1 for gap in _GAPS_MIN)]
    return [height_m if height_m < _HEIGHTS_M[-1] else None for height_m in found]


def render(mosque: dict[str, Any], day: int, sun: SunModel) -> str:
    equator = settings.defaults() | {"latitude": 0, "longitude": 105}
    found = {phrase("workbench.at_equator"): thresholds_m(equator, day, _equinox_sun)}
    if mosque["latitude"] is not None:
        found[phrase("workbench.here")] = thresholds_m(mosque, day, sun)
    labels = [phrase("workbench.agree"), *(phrase("workbench.apart", gap) for gap in _GAPS_MIN)]
    rows = [[phrase("workbench.two_maghribs"), *found]]
    for label, *heights_m in zip(labels, *found.values(), strict=True):
        rows.append([label, *("-" if m is None else f"{m} m" for m in heights_m)])
    dip, horizon = float(_ROWS[_DIPPING]["dip"]), float(_ROWS[LEVEL]["horizon"])
    heading = phrase("workbench.elevation", _DIPPING, dip, LEVEL, horizon)
    return f"{heading}\n\n{terminal.table(rows, '<>>')}\n{phrase('workbench.height')}\n"

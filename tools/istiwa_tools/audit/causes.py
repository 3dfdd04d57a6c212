"""The likely cause of a set of differences.

Each suspect moves the times in its own pattern, found by changing that one thing in the
timetable. The fewest suspects whose patterns add up to the differences are named.
"""

import itertools
import statistics
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import cache
from typing import Any

import numpy as np
from numpy.typing import NDArray

from istiwa.hisab import TIMES
from istiwa.hisab.fixed import DEGREE
from istiwa.hisab.schedule import Timetable
from istiwa_tools import dates
from istiwa_tools.audit.differences import Difference

Floats = NDArray[np.float64]

_FITS_MIN = 0.75  # RMS; two roundings to the minute alone give 0.41
_PRICE_MIN = 0.15  # of RMS that each further suspect must save
_SLIP_MIN = 3
_ENOUGH_DAYS = 10
_CLOSE_FIT_MIN = 0.35  # asked of two suspects on a few readings, which almost any pair fits loosely
_DIP_DEG_PER_ROOT_M = 1.76 / 60


@dataclass(frozen=True)
class Cause:
    kind: str
    text: str


@dataclass(frozen=True)
class _Suspect:
    pattern: Floats  # minutes that one unit of it moves each reading
    plausible: Callable[[float], bool]
    describe: Callable[[float], Cause]


def _slips(differences: Sequence[Difference]) -> list[Difference]:
    """Single entries far from the days around them."""
    found = []
    for time in TIMES:
        column = sorted((d for d in differences if d.reading.time == time), key=_date_of)
        for at, difference in enumerate(column if len(column) >= 5 else []):
            start = min(max(at - 2, 0), len(column) - 5)
            usual = statistics.median(d.minutes for d in column[start : start + 5])
            if abs(difference.minutes - usual) >= _SLIP_MIN:
                found.append(difference)
    return found if len(found) * 10 <= len(differences) else []


def _date_of(difference: Difference) -> int:
    return dates.to_day(difference.reading.date)


def _shift(minutes: float, differences: Sequence[Difference], longitude: float) -> Cause:
    """A clock error and another longitude both move every time alike."""
    size = f"{abs(minutes):.0f} min {'late' if minutes > 0 else 'early'}"
    hours = round(minutes / 60)
    if hours and abs(minutes - 60 * hours) < 3:
        return Cause("zone", f"another time zone: every time is {size}")
    meridian = longitude - minutes / 4
    there = f"{abs(meridian):.1f}°{'E' if meridian >= 0 else 'W'}"
    there += f", {abs(minutes) / 4:.1f}° further {'west' if minutes > 0 else 'east'}"
    # Only a longitude shifts by part of a minute, which shows as two neighbouring differences.
    columns = [[d.minutes for d in differences if d.reading.time == time] for time in TIMES]
    uneven = [len(set(column)) > 1 for column in columns if len(column) >= _ENOUGH_DAYS]
    if sum(uneven) > 0.7 * len(uneven):
        return Cause("longitude", f"made for another longitude: {there}, so about {size}")
    return Cause("clock", f"a constant clock error: {size} (or made for longitude {there})")


def _elevation(deeper_deg: float) -> Cause:
    height = f"{round((deeper_deg / _DIP_DEG_PER_ROOT_M) ** 2, -1):.0f} m"
    if deeper_deg < 0:
        return Cause("elevation", f"a missing elevation: the horizon lacks the dip of {height}")
    return Cause("elevation", f"an elevation that this audit lacks: about {height}")


def _suspects(differences: Sequence[Difference], settings: dict[str, Any]) -> Iterator[_Suspect]:
    def minutes(changes: dict[str, Any], *deeper: str) -> Floats:
        timetable = Timetable(settings | changes)
        for altitude in deeper:
            setattr(timetable.method, altitude, getattr(timetable.method, altitude) - DEGREE)
        day = cache(timetable.day)
        raw_ms = [day(_date_of(d)).raw_ms[TIMES.index(d.reading.time)] for d in differences]
        return np.array([ms / 60000 for ms in raw_ms])

    def twilight(time: str) -> _Suspect:
        own_deg = -getattr(Timetable(settings).method, time) / DEGREE
        text = f"another {time} angle: about −{{:.1f}}° instead of −{own_deg:.1f}°"
        return _Suspect(
            minutes({}, time) - base,
            lambda deeper: 11 < own_deg + deeper < 22.5,
            lambda deeper: Cause(f"{time}-angle", text.format(own_deg + deeper)),
        )

    def whole(changes: dict[str, Any], cause: Cause) -> _Suspect:
        return _Suspect(minutes(changes) - base, lambda share: 0.7 < share < 1.3, lambda _: cause)

    def alone(time: str) -> _Suspect:
        return _Suspect(
            np.array([float(d.reading.time == time) for d in differences]),
            lambda _: True,
            lambda by: Cause("correction", f"a correction of {by:+.0f} min on {time} alone"),
        )

    base, latitude = minutes({}), settings["latitude"]
    yield _Suspect(
        np.ones(len(base)),
        lambda _: True,
        lambda by: _shift(by, differences, settings["longitude"]),
    )
    yield whole(
        {"elevation_m": 0, "place_class": "lowland"},
        Cause("elevation", "a missing elevation: made for level ground, and this place is high"),
    )
    yield twilight("subuh")
    yield twilight("isya")
    yield _Suspect(minutes({}, "horizon", "maghrib") - base, lambda by: abs(by) < 2, _elevation)
    other = "hanafi" if settings["asar"] == "syafii" else "syafii"
    yield whole({"asar": other}, Cause("asar", f"asar by the {other.title()} rule"))
    step = -1 if latitude > 0 else 1
    yield _Suspect(
        (minutes({"latitude": latitude + step}) - base) * step,
        lambda by: abs(by) < 25,
        lambda by: Cause("latitude", f"made for another latitude: about {latitude + by:.1f}°"),
    )
    yield from map(alone, TIMES[2:])  # at subuh, it can't be told from another angle


def _fit(suspects: Sequence[_Suspect], observed: Floats) -> tuple[float, list[Cause]]:
    """The RMS left over, infinite where a suspect would be absurd, and the causes."""
    patterns = np.column_stack([suspect.pattern for suspect in suspects])
    amounts = np.linalg.lstsq(patterns, observed)[0]
    if not all(suspect.plausible(by) for suspect, by in zip(suspects, amounts, strict=True)):
        return np.inf, []
    effects = np.abs(patterns * amounts).max(axis=0)
    causes = [
        suspects[at].describe(amounts[at]) for at in np.argsort(-effects) if effects[at] > 1.2
    ]
    return float(np.sqrt(np.mean((observed - patterns @ amounts) ** 2))), causes


def _systematic(differences: Sequence[Difference], settings: dict[str, Any]) -> list[Cause]:
    observed = np.array([d.minutes for d in differences], dtype=float)
    suspects = [s for s in _suspects(differences, settings) if np.abs(s.pattern).max() > 0.05]
    best_score, best = np.inf, []
    # Five readings would fit any five suspects.
    for count in range(1, min(max(len(observed) // 2, 1), 3) + 1):
        for chosen in itertools.combinations(suspects, count):
            left, causes = _fit(chosen, observed)
            limit = _FITS_MIN if count == 1 or len(observed) > 8 * count else _CLOSE_FIT_MIN
            if causes and left <= limit and left + _PRICE_MIN * count < best_score - 0.02:
                best_score, best = left + _PRICE_MIN * count, causes
    unknown = "no single cause: a perpetual table of unknown origin, or times set one by one"
    return best or [Cause("unknown", unknown)]


def likely_causes(differences: Sequence[Difference], settings: dict[str, Any]) -> list[Cause]:
    slips = set(_slips(differences))
    rest = [d for d in differences if d not in slips]
    causes = _systematic(rest, settings) if any(abs(d.minutes) > 1 for d in rest) else []
    if slips:
        named = [f"{d.reading.time} in {d.reading.place}" for d in differences if d in slips]
        more = f" and {len(named) - 5} more" if len(named) > 5 else ""
        causes.append(Cause("slip", f"a slip of the pen: {', '.join(named[:5])}{more}"))
    return causes

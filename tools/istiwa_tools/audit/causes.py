"""The likely cause of a set of differences.

Each suspect moves the times in its own pattern, found by changing that one thing in the
timetable. The fewest suspects whose patterns add up to the differences are named.
"""

import itertools
import math
import statistics
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cache
from typing import Any

import numpy as np
from numpy.typing import NDArray

from istiwa.hisab import PRAYERS, TIMES
from istiwa.hisab.fixed import DEGREE
from istiwa.hisab.schedule import Timetable
from istiwa_tools import dates
from istiwa_tools.audit.differences import Difference
from istiwa_tools.geo import zones
from istiwa_tools.phrases import figures, phrase, time_name, words
from istiwa_tools.reports.elevation import LEVEL

Floats = NDArray[np.float64]

_FITS_MIN = 0.75  # RMS; two roundings to the minute alone give 0.41
_PRICE_MIN = 0.15  # of RMS that each further suspect must save
_TIE_MIN = 0.02  # of RMS, within which the suspect tried first is named
_SLIP_MIN = 3
_SEASON_DAYS = 90
_ENOUGH_DAYS = 10
_CLOSE_FIT_MIN = 0.35  # asked of two suspects on a few readings, which almost any pair fits loosely
_WHOLE_MINUTE = 0.05  # a shift this near one may as well be a clock's
_HALF_YEAR_DAYS = 183
_CLOCK_CHANGE_MIN, _NEAR_MIN = 60, 12
_FITTED_DAYS, _REDATED_DAYS = 400, 25  # enough of a long file to fit suspects, and other dates
_DIP_DEG_PER_ROOT_M = 1.76 / 60


@dataclass(frozen=True)
class Cause:
    kind: str
    text: str


def _cause(kind: str, *values: object, key: str = "") -> Cause:
    """`key` names its words in [audit], where the kind alone doesn't."""
    return Cause(kind, phrase(f"audit.{key or kind}", *values))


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
            around = [d.minutes for d in column[start : start + 5]]
            # At either end of a steep run, the middle of these days is far off without any slip.
            trend = statistics.median(b - a for a, b in itertools.pairwise(around))
            off_min = abs(difference.minutes - statistics.median(around))
            # Rows a month apart may bend as much with the seasons, as another asar's do.
            others = [minutes for n, minutes in enumerate(around) if n != at - start]
            is_sparse = _date_of(column[start + 4]) - _date_of(column[start]) > _SEASON_DAYS
            bend_min = (max(others) - min(others)) * is_sparse
            if off_min >= _SLIP_MIN + abs(trend * (at - start - 2)) + bend_min:
                found.append(difference)
    return found if len(found) * 10 <= len(differences) else []


def _date_of(difference: Difference) -> int:
    return dates.to_day(difference.reading.date)


def _sample(differences: Sequence[Difference], most_days: int) -> list[Difference]:
    """Whole days, spread over the file."""
    days = sorted({d.reading.date for d in differences})
    kept = set(days[:: math.ceil(len(days) / most_days)])
    return [d for d in differences if d.reading.date in kept]


def _shift(minutes: float, differences: Sequence[Difference], longitude: float) -> Cause:
    """A clock error and another longitude both move every time alike."""
    size = phrase("audit.minutes_late" if minutes > 0 else "audit.minutes_early", abs(minutes))
    hours = round(minutes / 60)
    if hours and abs(minutes - 60 * hours) < 3:
        return _cause("zone", size)
    meridian = longitude - minutes / 4
    there = figures(f"{abs(meridian):.1f}°{words().compass[2 + (meridian < 0)]}")
    further = "audit.further_west" if minutes > 0 else "audit.further_east"
    there = phrase(further, there, abs(minutes) / 4)
    # Only a longitude shifts by part of a minute, which shows as two neighbouring differences.
    columns = [[d.minutes for d in differences if d.reading.time == time] for time in TIMES]
    uneven = [len(set(column)) > 1 for column in columns if len(column) >= _ENOUGH_DAYS]
    if sum(uneven) > 0.7 * len(uneven) and abs(minutes - round(minutes)) > _WHOLE_MINUTE:
        return _cause("longitude", there, size)
    return _cause("clock", size, there)


def _elevation(deeper_deg: float) -> Cause:
    height_m = round((deeper_deg / _DIP_DEG_PER_ROOT_M) ** 2, -1)
    return _cause("elevation", height_m, key="lacks_dip" if deeper_deg < 0 else "has_dip")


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
        return _Suspect(
            minutes({}, time) - base,
            lambda deeper: 11 < own_deg + deeper < 22.5,
            lambda deeper: _cause(
                f"{time}-angle", time_name(time), own_deg + deeper, own_deg, key="angle"
            ),
        )

    def whole(changes: dict[str, Any], cause: Cause) -> _Suspect:
        return _Suspect(minutes(changes) - base, lambda share: 0.7 < share < 1.3, lambda _: cause)

    def alone(time: str) -> _Suspect:
        return _Suspect(
            np.array([float(d.reading.time == time) for d in differences]),
            lambda _: True,
            lambda by: _cause("correction", by, time_name(time), key="alone"),
        )

    base, latitude = minutes({}), settings["latitude"]
    yield _Suspect(
        np.ones(len(base)),
        lambda _: True,
        lambda by: _shift(by, differences, settings["longitude"]),
    )
    yield whole(
        {"elevation_m": 0, "place_class": "lowland"},
        _cause("elevation", key="level_ground"),
    )
    if "dip" in Timetable(settings).method.row and settings["elevation_m"]:
        yield whole(
            {"method": LEVEL},
            _cause("elevation", key="fixed_horizon"),
        )
    yield twilight("subuh")
    yield twilight("isya")
    yield _Suspect(minutes({}, "horizon", "maghrib") - base, lambda by: abs(by) < 2, _elevation)
    other = "hanafi" if settings["asar"] == "syafii" else "syafii"
    yield whole({"asar": other}, _cause("asar", other.title()))
    step = -1 if latitude > 0 else 1
    yield _Suspect(
        (minutes({"latitude": latitude + step}) - base) * step,
        lambda by: abs(by) < 25,
        lambda by: _cause("latitude", latitude + by),
    )
    margins = dict(zip(TIMES, Timetable(settings).method.margins_min, strict=True))
    margins |= {"imsak": margins["subuh"], "terbit": -margins["terbit"]}
    yield _Suspect(
        np.array([-float(margins[d.reading.time]) for d in differences]),
        lambda share: 0.7 < share < 1.4,  # more than all of it, where times aren't rounded up
        lambda _: _cause("margin"),
    )
    yield from map(alone, ("imsak", *TIMES[2:]))  # at subuh, it can't be told from another angle


def _fit(suspects: Sequence[_Suspect], observed: Floats) -> tuple[float, list[Cause]]:
    """The RMS left over, infinite where a suspect would be absurd, and the causes."""
    patterns = np.column_stack([suspect.pattern for suspect in suspects])
    amounts = np.linalg.lstsq(patterns, observed)[0]
    if not all(suspect.plausible(by) for suspect, by in zip(suspects, amounts, strict=True)):
        return np.inf, []
    effects = np.abs(patterns * amounts).max(axis=0)
    if effects.max() > 2 * np.abs(observed).max():  # two suspects that only cancel each other
        return np.inf, []
    causes = [
        suspects[at].describe(amounts[at]) for at in np.argsort(-effects) if effects[at] > 1.2
    ]
    return float(np.sqrt(np.mean((observed - patterns @ amounts) ** 2))), causes


def _other_dates(
    differences: Sequence[Difference], settings: dict[str, Any]
) -> tuple[float, list[Cause]]:
    """As `_fit`, for a clock whose calendar is wrong or a table whose days are misnamed."""
    sample = _sample(differences, _REDATED_DAYS)
    if len(sample) < len(PRAYERS):
        return np.inf, []
    day_times = cache(Timetable(settings).day)

    def left_min(shift: int) -> float:
        squares = []
        for d in sample:
            day, at = _date_of(d), TIMES.index(d.reading.time)
            moved = day_times(day + shift).minutes[at] - day_times(day).minutes[at] - shift * 1440
            squares.append((d.minutes - moved) ** 2)
        return float(np.sqrt(np.mean(squares)))

    shift = min(range(-_HALF_YEAR_DAYS, _HALF_YEAR_DAYS), key=left_min)
    if abs(shift) < 2 or left_min(shift) > (_FITS_MIN if len(sample) > 16 else _CLOSE_FIT_MIN):
        return np.inf, []
    key = "later_date" if shift > 0 else "earlier_date"
    return left_min(shift), [_cause("date", abs(shift), key=key)]


def _systematic(differences: Sequence[Difference], settings: dict[str, Any]) -> list[Cause]:
    observed = np.array([d.minutes for d in differences], dtype=float)
    suspects = [s for s in _suspects(differences, settings) if np.abs(s.pattern).max() > 0.05]
    best_score, best = np.inf, []
    # Five readings would fit any five suspects.
    for count in range(1, min(max(len(observed) // 2, 1), 3) + 1):
        for chosen in itertools.combinations(suspects, count):
            left, causes = _fit(chosen, observed)
            limit = _FITS_MIN if count == 1 or len(observed) > 8 * count else _CLOSE_FIT_MIN
            if causes and left <= limit and left + _PRICE_MIN * count < best_score - _TIE_MIN:
                best_score, best = left + _PRICE_MIN * count, causes
    left, causes = _other_dates(differences, settings)
    if left + _PRICE_MIN < best_score - _TIE_MIN:
        return causes
    return best or [_cause("unknown")]


def _clock_change(
    differences: Sequence[Difference], settings: dict[str, Any]
) -> tuple[list[Difference], list[Cause]]:
    """Whole days that are an hour off; and the differences without that hour."""
    by_day = {
        day: [d.minutes for d in group]
        for day, group in itertools.groupby(sorted(differences, key=_date_of), _date_of)
    }
    hours = {
        day: side
        for day, minutes in by_day.items()
        for side in (-1, 1)
        if abs(statistics.median(minutes) - side * _CLOCK_CHANGE_MIN) < _NEAR_MIN
    }
    if not hours:
        return list(differences), []
    zone, first = zones.zone_of(settings), min(hours)

    def offset_s(day: int) -> int:
        return zone.offset_s(zone.to_utc_s(day, 12 * 3600))

    # A table that is early has not gone forward yet, or has gone back too soon.
    near = sorted(range(first - 240, first + 240), key=lambda day: abs(day - first))
    change = next(
        (day for day in near if (offset_s(day) - offset_s(first)) * hours[first] > 0), None
    )
    if change is None and (len(hours) == len(by_day) or len(hours) < _ENOUGH_DAYS):
        return list(differences), []
    row = next(d.reading for d in differences if _date_of(d) == first)
    span = f"{row.date} ({row.place})"
    days = phrase("audit.on_day", span)
    if len(hours) > 1:
        days = phrase("audit.on_run", len(hours), span, dates.from_day(max(hours)))
    off = phrase("audit.hour_late" if hours[first] > 0 else "audit.hour_early", days)
    if change is None:
        text = phrase("audit.needless_change", off)
    else:
        text = phrase("audit.missed_change", off, dates.from_day(change + (change < first)))
    rest = [
        replace(d, minutes=d.minutes - _CLOCK_CHANGE_MIN * hours.get(_date_of(d), 0))
        for d in differences
    ]
    return rest, [Cause("clock-change", text)]


def likely_causes(differences: Sequence[Difference], settings: dict[str, Any]) -> list[Cause]:
    differences, causes = _clock_change(differences, settings)
    slips = set(_slips(differences))
    rest = [d for d in differences if d not in slips]
    is_off = any(abs(d.minutes) > 1 for d in rest)
    causes += _systematic(_sample(rest, _FITTED_DAYS), settings) if is_off else []
    if slips:
        slipped = [d.reading for d in differences if d in slips]
        named = ", ".join(phrase("audit.slip_in", time_name(r.time), r.place) for r in slipped[:5])
        more = len(slipped) - 5
        causes.append(_cause("slip", phrase("audit.and_more", named, more) if more > 0 else named))
    return causes

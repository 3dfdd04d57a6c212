"""Each reading against the timetable, and whether the difference matters."""

import enum
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import cache

from istiwa.hisab import TIMES
from istiwa.hisab.schedule import Timetable
from istiwa_tools import dates
from istiwa_tools.audit.readings import MinutesOff, Reading
from istiwa_tools.audit.sites import Site

# These end a time, so it is lateness that makes them unsafe.
DEADLINES = ("imsak", "terbit")


class Verdict(enum.IntEnum):
    """Gravest first."""

    UNSAFE = 0  # worship by it is invalid
    OFF = 1  # on the safe side, by more than the tolerance
    THIN = 2  # on the unsafe side, but within the margin
    RIGHT = 3


@dataclass(frozen=True)
class Difference:
    reading: Reading
    expected_min: int  # local minute of day, as the timetable prints it
    true_s: float  # local second of day, before margin and rounding
    minutes: int  # positive where the reading is late
    verdict: Verdict


def _verdict(time: str, minutes: int, margin_s: float, tolerance_min: int) -> Verdict:
    side = 1 if time in DEADLINES else -1
    risk_min = side * minutes
    # One minute is the rounding on which honest timetables differ.
    if risk_min > 1 and (time == "imsak" or risk_min * 60 > -side * margin_s):
        return Verdict.UNSAFE
    if -risk_min > tolerance_min:
        return Verdict.OFF
    return Verdict.THIN if risk_min > 1 else Verdict.RIGHT


def minutes_off(timetable_at: Callable[[Site | None], Timetable]) -> MinutesOff:
    return lambda readings: [d.minutes for d in compare(readings, timetable_at, 0)]


def compare(
    readings: Iterable[Reading],
    timetable_at: Callable[[Site | None], Timetable],
    tolerance_min: int,
) -> list[Difference]:
    day_times = cache(lambda site, day: timetable_at(site).day(day))
    differences = []
    for reading in readings:
        day, at = dates.to_day(reading.date), TIMES.index(reading.time)
        timetable, times = timetable_at(reading.site), day_times(reading.site, day)
        utc_s = times.minutes[at] * 60
        margin_s = utc_s - day * 86400 - times.raw_s[at]
        expected_min = (utc_s + timetable.zone.offset_s(utc_s)) // 60 % 1440
        half = 360 if reading.shown.either_half else 720
        minutes = (reading.shown.minute - expected_min + half) % (2 * half) - half
        verdict = _verdict(reading.time, minutes, margin_s, tolerance_min)
        true_s = expected_min * 60 - margin_s
        differences.append(Difference(reading, expected_min, true_s, minutes, verdict))
    return differences

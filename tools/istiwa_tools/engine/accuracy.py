"""How far a timetable's times lie from the full engine's, before margin and rounding."""

from dataclasses import dataclass

import numpy as np

from istiwa.hisab import TIMES
from istiwa.hisab.civil import day_number
from istiwa.hisab.schedule import Timetable
from istiwa_tools.engine.full import SunTable
from istiwa_tools.engine.reference import reference_times

YEARS = range(2020, 2100)
DAYS = range(day_number(YEARS[0], 1, 1), day_number(YEARS[-1] + 1, 1, 1))
# Beyond 45° the sun can graze an altitude, and then the least error in it is many seconds.
GRAZING_ARCSEC = 5


@dataclass(frozen=True)
class Worst:
    error_s: float
    day: int
    compared: int
    faults: int  # how many were over the limit


def limit_s(latitude: float) -> float:
    return 0.5 if abs(latitude) <= 15 else 1.0


def worst_errors(timetable: Timetable, days: range, sun: SunTable) -> dict[str, Worst]:
    """For each time that the sun gives, leaving out the days on which a rule gives it."""
    latitude = timetable.settings["latitude"]
    by_rule = {"isya"} if timetable.method.isya_after_min else set()
    if "seasonal_caps" in timetable.method.row:
        by_rule = {"subuh", "isya"}
    found = [timetable.day(day) for day in days]
    raw_s = np.array([day.raw_ms for day in found]) / 1000
    estimated = np.array([day.estimated for day in found])

    worst = {}
    for time, reference in reference_times(timetable, days, sun).items():
        at = TIMES.index(time)
        compared = estimated >> at & 1 == 0
        if time in by_rule or not compared.any():
            continue
        errors_s = np.abs(raw_s[:, at] - reference.seconds) * compared
        within = errors_s <= limit_s(latitude)
        if abs(latitude) > 45:
            within |= errors_s * reference.climb_arcsec_per_s <= GRAZING_ARCSEC
        row = int(errors_s.argmax())
        worst[time] = Worst(errors_s[row], days[row], int(compared.sum()), int((~within).sum()))
    return worst

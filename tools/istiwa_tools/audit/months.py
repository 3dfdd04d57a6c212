"""A file's readings as the entries of the setting `timetable`."""

import calendar
import datetime
import itertools
import re
from collections.abc import Iterable
from dataclasses import dataclass

from istiwa import BadInput
from istiwa.hisab import TIMES
from istiwa_tools.audit.readings import Reading

EVERY_YEAR = 0
# A time such as 3:21 is the first such at or after this hour.
_EARLIEST_HOUR = {"zuhur": 9, "asar": 10, "maghrib": 12, "isya": 13}
_STEPS = "abcdefghijklmnopqrstuvwxyz"
_NO_STEP = _STEPS.index("m")


@dataclass(frozen=True)
class Months:
    entries: list[str]
    rows: dict[tuple[int, int, int, str], Reading]  # by year, month, day and time

    def reading(self, date: datetime.date, time: str) -> Reading | None:
        """Or, where the day lacks that time, another of its row."""
        keys = itertools.product((date.year, EVERY_YEAR), [date.month], [date.day], (time, *TIMES))
        return next((self.rows[key] for key in keys if key in self.rows), None)


def minute_of(reading: Reading) -> int:
    earliest = 60 * _EARLIEST_HOUR.get(reading.time, 0)
    if earliest and reading.shown.either_half:
        return (earliest + (reading.shown.minute - earliest) % 720) % 1440
    return reading.shown.minute % 1440


def _paired(steps: re.Match[str]) -> str:
    first, second = ("klmno".index(step) for step in steps[0])
    return _STEPS[5 * first + second].upper()


def column(minutes: Iterable[int | None]) -> str:
    text = ""
    for last, minute in itertools.pairwise([None, *minutes]):
        if minute is None:
            text += "-"
        elif last is not None and 0 <= minute - last + _NO_STEP < len(_STEPS):
            text += _STEPS[minute - last + _NO_STEP]
        else:
            text += f"{minute // 60:02}{minute % 60:02}"
    return re.sub("[k-o]{2}", _paired, text.rstrip("-")) or "-"


def months_of(readings: list[Reading], this_year: int, clocks_change: bool) -> Months:
    """A table without years is for every year, if it has all months and no clock change."""
    if len(names := {str(reading.group or reading.site) for reading in readings}) > 1:
        raise BadInput(f"it has the times of {len(names)} mosques: keep the rows of one")
    is_bound = clocks_change or any(reading.written.year for reading in readings)
    is_whole = len({reading.date.month for reading in readings}) == 12
    unsaid = EVERY_YEAR if is_whole and not is_bound else this_year
    rows = {}
    for reading in readings:
        year, month = reading.date.year if reading.written.year else unsaid, reading.date.month
        first = reading.written.day or 1
        last = min(reading.written.last_day or first, calendar.monthrange(year or 2000, month)[1])
        for day in range(first, last + 1):
            rows[year, month, day, reading.time] = reading
    for time in TIMES:
        if eve := rows.get((EVERY_YEAR, 2, 28, time)):
            rows.setdefault((EVERY_YEAR, 2, 29, time), eve)
    minutes = {key: minute_of(reading) for key, reading in rows.items()}
    entries = [
        f"{year:04}-{month:02} "
        + " ".join(
            column(minutes.get((year, month, day, time)) for day in range(1, 32)) for time in TIMES
        )
        for year, month in sorted({key[:2] for key in rows})
    ]
    return Months(entries, rows)

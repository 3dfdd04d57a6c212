"""A file's times, each on a real date."""

import calendar
import datetime
from dataclasses import dataclass, replace
from pathlib import Path

from istiwa import BadInput
from istiwa_tools.audit.cells import DateParts, TimeOfDay
from istiwa_tools.audit.layout import Entry, entries_in
from istiwa_tools.audit.sheets import read_sheets
from istiwa_tools.workbench import FIRST_DATE, LAST_DATE


@dataclass(frozen=True)
class Reading:
    place: str  # in the file
    group: str
    date: datetime.date
    time: str
    shown: TimeOfDay


def _swapped(entry: Entry) -> Entry:
    date = entry.date
    if not date.swappable:
        return entry
    return replace(entry, date=replace(date, day=date.month, month=date.day))


def _date(entry: Entry, perpetual_year: int) -> datetime.date:
    parts = entry.date
    if parts.month is None or parts.day is None:
        raise BadInput(
            f"{entry.place}: day {parts.day} has no month; name it above the table, or give "
            "--date YYYY-MM. Days of Ramadan need a column of Gregorian dates"
        )
    year = parts.year or perpetual_year
    while not parts.year and (parts.month, parts.day) == (2, 29) and not calendar.isleap(year):
        year -= 1
    # A row for several days is most nearly right in their middle.
    day = (parts.day + (parts.last_day or parts.day)) // 2
    if not FIRST_DATE.year <= year <= LAST_DATE.year:
        raise BadInput(f"{entry.place}: {year} is no Gregorian year of our times")
    try:
        return datetime.date(year, parts.month, day)
    except ValueError as error:
        raise BadInput(f"{entry.place}: {year} has no day {day} in month {parts.month}") from error


def _dated(entries: list[Entry], perpetual_year: int) -> list[Reading]:
    readings: dict[tuple[str, datetime.date, str], Reading] = {}
    for entry in entries:
        new = Reading(
            entry.place, entry.group, _date(entry, perpetual_year), entry.time, entry.shown
        )
        first = readings.setdefault((new.group, new.date, new.time), new)
        if first.shown != new.shown:
            raise BadInput(
                f"{new.place}: {new.time} on {new.date} differs from that in {first.place}; "
                "is a month's heading, or a column naming the mosque, missing?"
            )
    return list(readings.values())


def read_file(
    path: Path, given: DateParts, perpetual_year: int, order: str | None
) -> list[list[Reading]]:
    """The readings; then those of the other date order, where the file allows both."""
    entries = [entry for sheet in read_sheets(path) for entry in entries_in(sheet, given)]
    if not entries:
        raise BadInput("found no times under headings such as Tanggal, Subuh, Dzuhur, Ashar")
    numeric = [entry for entry in entries if entry.date.swappable]
    day_first = next((entry for entry in numeric if (entry.date.day or 0) > 12), None)
    month_first = next((entry for entry in numeric if (entry.date.month or 0) > 12), None)
    if day_first and month_first:
        raise BadInput(
            f"{month_first.place}: the date has its month first or is wrong, "
            f"while {day_first.place} has its day first"
        )
    swapped = list(map(_swapped, entries))
    if order == "month-first" or (month_first and not order):
        return [_dated(swapped, perpetual_year)]
    ways = [entries] if order or day_first or swapped == entries else [entries, swapped]
    return [_dated(way, perpetual_year) for way in ways]

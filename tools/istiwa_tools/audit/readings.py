"""A file's times, each on a real date."""

import calendar
import datetime
from collections.abc import Callable
from dataclasses import dataclass

from istiwa import BadInput
from istiwa_tools.audit.cells import DateParts, TimeOfDay
from istiwa_tools.audit.sites import Site
from istiwa_tools.audit.table import Entry
from istiwa_tools.dates import FIRST_DATE, LAST_DATE
from istiwa_tools.phrases import phrase, time_name


@dataclass(frozen=True)
class Reading:
    place: str  # in the file
    group: str
    date: datetime.date
    time: str
    shown: TimeOfDay
    site: Site | None  # where the file gives one
    written: DateParts  # perhaps with no year, or for several days


# How many minutes each reading is from the right time: what tells two ways of dating apart.
MinutesOff = Callable[[list[Reading]], list[int]]


def _date(entry: Entry, perpetual_year: int) -> datetime.date:
    parts = entry.date
    if parts.month is None or parts.day is None:
        raise BadInput(
            phrase("audit.no_month", entry.place, parts.day, phrase("audit.hijri_remedy"))
        )
    year = parts.year or perpetual_year
    while not parts.year and (parts.month, parts.day) == (2, 29) and not calendar.isleap(year):
        year -= 1
    day = parts.middle_day
    if not FIRST_DATE.year <= year <= LAST_DATE.year:
        raise BadInput(phrase("audit.odd_year", entry.place, year))
    try:
        return datetime.date(year, parts.month, day)
    except ValueError as error:
        raise BadInput(phrase("audit.no_such_day", entry.place, year, day, parts.month)) from error


def reading_of(entry: Entry, perpetual_year: int) -> Reading:
    date = _date(entry, perpetual_year)
    return Reading(entry.place, entry.group, date, entry.time, entry.shown, entry.site, entry.date)


def dated(entries: list[Entry], perpetual_year: int) -> list[Reading]:
    readings: dict[tuple[str, Site | None, datetime.date, str], Reading] = {}
    for entry in entries:
        new = reading_of(entry, perpetual_year)
        first = readings.setdefault((new.group, new.site, new.date, new.time), new)
        if first.shown != new.shown:
            raise BadInput(
                phrase("audit.twice", new.place, time_name(new.time), new.date, first.place)
            )
    return list(readings.values())

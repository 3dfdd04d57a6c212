"""Rows that have only a day's number: whose month it is, and in which calendar."""

import datetime
import statistics
from collections import defaultdict
from dataclasses import replace

from istiwa import BadInput
from istiwa.hisab.hijri import Hijri
from istiwa_tools import dates
from istiwa_tools.audit.cells import DateParts
from istiwa_tools.audit.hijri_titles import HijriStart, HijriTitle
from istiwa_tools.audit.readings import MinutesOff, reading_of
from istiwa_tools.audit.table import Entry
from istiwa_tools.audit.titles import Title
from istiwa_tools.phrases import phrase

# Only to try the days as Hijri ones, so a day's doubt does no harm.
_CALENDAR = {"hijri_calendar": "mabims", "hijri_shift_days": 0, "hijri_moves": []}


def _counted_from(first: datetime.date, run: list[Entry]) -> list[Entry]:
    def date(parts: DateParts) -> DateParts:
        day = first + datetime.timedelta(parts.middle_day - 1)
        return DateParts(day.day, day.month, day.year)

    return [replace(entry, date=date(entry.date)) for entry in run]


def _stated_first_day(start: HijriStart, like: Entry, year: int) -> datetime.date:
    date = replace(start.date, year=start.date.year or like.date.year)
    stated = reading_of(replace(like, place=start.place, date=date), year).date
    return stated - datetime.timedelta(start.day - 1)


def _likely_first_day(hijri: HijriTitle, like: Entry, year: int) -> datetime.date | None:
    """Of the Hijri month: the one near the row's Gregorian month, or the one in its own year."""
    calendar = Hijri(_CALENDAR)
    first = dates.to_day(reading_of(like, year).date.replace(day=1))
    near = (calendar.date(day) for day in range(first - 31, first + 92, 14))
    years = [its_year for its_year, its_month, _ in near if its_month == hijri.month]
    if hijri.year and not (years and like.date.year):
        years = [hijri.year]
    return dates.from_day(calendar.start(12 * years[0] + hijri.month - 1)) if years else None


def _could_be_hijri(run: list[Entry]) -> bool:
    days = [entry.date.last_day or entry.date.day or 0 for entry in run]
    turns_a_month = days != sorted(days) and run[0].date.day != 1
    return max(days) <= 30 and not turns_a_month


def _misfit_min(run: list[Entry], year: int, off: MinutesOff) -> float:
    readings = [reading_of(entry, year) for entry in run]
    minutes = off(readings)
    by_time = defaultdict(list)
    for reading, difference in zip(readings, minutes, strict=True):
        by_time[reading.time].append(difference)
    # A table's own faults are steady, where a wrong date drifts through the month.
    drift = statistics.fmean(map(statistics.pstdev, by_time.values()))
    return drift + statistics.pstdev(minutes) / 10


def _are_gregorian_dates(run: list[Entry], year: int) -> bool:
    try:
        return all(reading_of(entry, year) for entry in run)
    except BadInput:
        return False


def _in_its_calendar(
    run: list[Entry], title: Title, hijri: HijriTitle, year: int, off: MinutesOff
) -> tuple[list[Entry], list[str]]:
    row = run[0]
    if not _could_be_hijri(run):
        return run, []
    if hijri.start:
        first = _stated_first_day(hijri.start, row, year)
    elif near := _likely_first_day(hijri, row, year):
        first = near
    else:
        return run, []
    counted = _counted_from(first, run)
    has_own_month = not title.month_is_in_passing or row.date.day != 1 or not hijri.start
    if has_own_month and _are_gregorian_dates(run, year):
        date = reading_of(row, year).date
        if date == reading_of(counted[0], year).date:
            return run, []
        if _misfit_min(run, year, off) <= _misfit_min(counted, year, off):
            return run, [phrase("audit.not_hijri", row.place, row.date.day, date)]
    if not hijri.start:
        raise BadInput(
            phrase("audit.fits_hijri", row.place, hijri.place, phrase("audit.hijri_remedy"))
        )
    return counted, [phrase("audit.as_hijri", row.place, first)]


def _check_titles_agree(title: Title, row: Entry) -> None:
    for unit, claim in (("month", title.month), ("year", title.year)):
        if claim and claim.rival_place:
            raise BadInput(phrase(f"audit.two_{unit}s", claim.place, claim.rival_place, row.place))


def resolved(entries: list[Entry], year: int, off: MinutesOff) -> tuple[list[Entry], list[str]]:
    """One sheet's entries, and notes on whatever had to be inferred."""
    runs: dict[tuple[Title, str], list[int]] = defaultdict(list)
    for at, entry in enumerate(entries):
        if entry.title:
            runs[entry.title, entry.group].append(at)
    entries, notes = list(entries), []
    for (title, _), places in runs.items():
        run = read = [entries[at] for at in places]
        if title.hijri:
            read, said = _in_its_calendar(run, title, title.hijri, year, off)
            notes += said
        if read is run:
            _check_titles_agree(title, run[0])
            if title.month and title.month_is_in_passing:
                notes.append(phrase("audit.month_from", title.month.place))
        for at, entry in zip(places, read, strict=True):
            entries[at] = entry
    return entries, notes

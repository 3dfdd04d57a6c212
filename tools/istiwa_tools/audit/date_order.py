"""Whether a file's dates put the day, the month or the year first."""

import itertools
import statistics
from dataclasses import replace

from istiwa import BadInput
from istiwa_tools.audit.cells import DateParts
from istiwa_tools.audit.readings import MinutesOff, Reading, dated, reading_of
from istiwa_tools.audit.table import Entry
from istiwa_tools.phrases import phrase

ORDERS = ("day-first", "month-first", "year-first")
_LIKELY_YEARS = 15  # from today


def _swapped(entry: Entry) -> Entry:
    return replace(entry, date=replace(entry.date, day=entry.date.month, month=entry.date.day))


def _month_first(entries: list[Entry]) -> list[Entry]:
    return [_swapped(entry) if entry.date.swappable else entry for entry in entries]


def _fits_far_better(other: list[Reading], first: list[Reading], off: MinutesOff) -> bool:
    return 2 * statistics.pstdev(off(other)) + 1 < statistics.pstdev(off(first))


def _year_first(entry: Entry) -> Entry:
    date = entry.date
    if not date.short_year:
        return entry
    day, year = (date.year or 0) % 100, 2000 + (date.day or 0)
    return replace(entry, date=DateParts(day, date.month, year))


def with_years_placed(entries: list[Entry], order: str | None, year: int) -> list[Entry]:
    """`26-01-01`, `26-01-02` have the year first, since rows run by the day."""
    short = [entry for entry in entries if entry.date.short_year]
    if order or not short:
        return list(map(_year_first, entries)) if order == "year-first" else entries
    steps = list(itertools.pairwise(entry.date for entry in short))
    by_first, by_last = (
        sum(a.day != b.day for a, b in steps),
        sum(a.year != b.year for a, b in steps),
    )
    if by_last > by_first:
        return list(map(_year_first, entries))
    one, other = (date.year or 0 for date in (short[0].date, _year_first(short[0]).date))
    could_be = (short[0].date.month or 0) <= 12 and 1 <= one % 100 <= 31
    if by_last == by_first and could_be and abs(other - year) <= _LIKELY_YEARS < abs(one - year):
        raise BadInput(phrase("audit.short_year", short[0].place, one, other))
    return entries


def in_order(entries: list[Entry], order: str | None, year: int, off: MinutesOff) -> list[Entry]:
    """With numeric dates read as `order` says, or as the file shows, or else day first."""
    numeric = [entry for entry in entries if entry.date.swappable]
    day_first = next((entry for entry in numeric if (entry.date.day or 0) > 12), None)
    month_first = next((entry for entry in numeric if (entry.date.month or 0) > 12), None)
    if day_first and month_first:
        raise BadInput(phrase("audit.mixed_order", month_first.place, day_first.place))
    if order == "month-first" or (month_first and not order):
        return _month_first(entries)
    if order or day_first or not numeric:
        return entries
    first, other = (dated(way, year) for way in (numeric, _month_first(numeric)))
    if _fits_far_better(other, first, off):
        one, swapped = next(p for p in zip(first, other, strict=False) if p[0].date != p[1].date)
        raise BadInput(phrase("audit.other_order", one.place, one.date, swapped.date))
    return entries


def _days_travelled(entries: list[Entry]) -> int:
    """From row to row, roughly, and round the turn of the year."""
    days = [31 * (entry.date.month or 0) + (entry.date.day or 0) for entry in entries]
    return sum(min((b - a) % 372, (a - b) % 372) for a, b in itertools.pairwise(days))


def unswapped(entries: list[Entry], year: int, off: MinutesOff) -> tuple[list[Entry], list[str]]:
    """One sheet's entries, and a note if its dates were mended.

    A spreadsheet set for America stores 01/05 as 5 January, and leaves 13/05 as text.
    """
    mended = [
        _swapped(entry) if entry.date.stored and 0 < (entry.date.day or 0) <= 12 else entry
        for entry in entries
    ]
    if _days_travelled(mended) >= _days_travelled(entries):
        return entries, []
    pairs = [pair for pair in zip(entries, mended, strict=True) if pair[0] != pair[1]]
    before, after = ([reading_of(pair[at], year) for pair in pairs] for at in (0, 1))
    # Without dates left as text it may truly be a table for the 5th of each month.
    has_text = any(entry.date.swappable for entry in entries)
    if not has_text and not _fits_far_better(after, before, off):
        return entries, []
    return mended, [phrase("audit.swapped", before[0].place, before[0].date, after[0].date)]

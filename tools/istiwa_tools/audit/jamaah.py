"""A file's jama'ah times as the entries of the setting `iqomah_table`."""

import calendar
import itertools
from dataclasses import replace
from pathlib import Path

from istiwa.hisab import PRAYERS, TIMES
from istiwa_tools.audit import cells
from istiwa_tools.audit.cells import DateParts
from istiwa_tools.audit.months import column, minute_of, months_of
from istiwa_tools.audit.reader import read_in
from istiwa_tools.audit.readings import MinutesOff
from istiwa_tools.audit.sheets import Sheet, cell_at, read_sheets
from istiwa_tools.audit.spellings import SHARED
from istiwa_tools.audit.spellings import TIMES as SPELLINGS

_SHORT_WORDS = 3  # in a heading over several columns, as against a title


def _named(text: str) -> str | None:
    return next((name for name, form in SPELLINGS.items() if cells.says(text, form)), None)


def _is_jamaah(text: str) -> bool:
    return cells.says(text, SHARED["congregation"])


def _columns(row: list[str], above: list[str], below: list[str]) -> dict[int, str]:
    """Each column of times: its prayer if it is a jama'ah's, or else empty.

    Where no heading says which they are, all the prayers' columns are.
    """
    found: dict[int, tuple[str, bool]] = {}
    name, over = None, ""
    for at in range(max(len(row), len(below))):
        own, under = cell_at(row, at), cell_at(below, at)
        over = cell_at(above, at) or over
        goes_on = _is_jamaah(own) or cells.says(own, SHARED["start"]) if own else bool(under)
        if name := _named(own) or (name if goes_on and len(own.split()) < 2 else None):
            spanning = over if len(cells.words(over)) <= _SHORT_WORDS else ""
            found[at] = name, any(map(_is_jamaah, (own, under, spanning)))
    marked = any(said for _, said in found.values())
    return {at: name * (said == marked and name in PRAYERS) for at, (name, said) in found.items()}


def _only_jamaah(sheet: Sheet) -> Sheet:
    """With those columns under the prayers' plain names, and no other times."""
    rows = [list(row) for row in sheet.rows]
    names: dict[int, str] = {}
    for index, row in enumerate(rows):
        if sum(bool(_named(text)) for text in row) > 2 and not any(map(cells.is_clock_time, row)):
            above = rows[index - 1] if index and sum(map(bool, rows[index - 1])) > 1 else []
            below = next(iter(rows[index + 1 : index + 2]), [])
            below = [] if any(map(cells.is_clock_time, below)) else below
            names = _columns(row, above, below)
            row += [""] * (len(below) - len(row))
            for at in names:  # a column such as Maghrib's may only ever say "at sunset"
                has_times = any(cells.is_clock_time(cell_at(line, at)) for line in rows[index:])
                row[at] = names[at] = names[at] * has_times
                row[at] = row[at] or "note"
            for line in (above, below):
                line[:] = ["" if _is_jamaah(text) else text for text in line]
        else:
            for at, text in enumerate(row):
                if names.get(at) == "" and cells.is_clock_time(text):
                    row[at] = ""
    return replace(sheet, rows=rows)


def read_jamaah(
    path: Path, this_year: int, clocks_change: bool, off: MinutesOff
) -> tuple[list[str], list[str]]:
    """The entries, and notes. A day with no time keeps the one before, to the last month's end."""
    sheets = [_only_jamaah(sheet) for sheet in read_sheets(path)]
    readings, notes = read_in(sheets, DateParts(), this_year, None, off)
    rows = months_of(readings, this_year, clocks_change).rows
    numbers = [12 * year + month - 1 for year, month, _, _ in rows]
    entries, last = [], dict[str, int]()
    for year, before in (divmod(number, 12) for number in range(min(numbers), max(numbers) + 1)):
        minutes: dict[str, list[int | None]] = {time: [] for time in TIMES}
        days = range(1, calendar.monthrange(year or 2000, before + 1)[1] + 1)
        for day, time in itertools.product(days, PRAYERS):
            if reading := rows.get((year, before + 1, day, time)):
                last[time] = minute_of(reading)
            minutes[time].append(last.get(time))
        entries.append(" ".join([f"{year:04}-{before + 1:02}", *map(column, minutes.values())]))
    return entries, notes

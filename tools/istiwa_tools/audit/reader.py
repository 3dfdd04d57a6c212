"""From a file to its readings."""

from pathlib import Path

from istiwa import BadInput
from istiwa_tools.audit import date_order, day_numbers
from istiwa_tools.audit.cells import DateParts
from istiwa_tools.audit.layout import entries_in
from istiwa_tools.audit.readings import MinutesOff, Reading, dated
from istiwa_tools.audit.sheets import Sheet, read_sheets
from istiwa_tools.audit.table import Entry
from istiwa_tools.audit.unread import notes_on_other_times, notes_on_unread
from istiwa_tools.phrases import phrase


def read_file(
    path: Path,
    given: DateParts,
    perpetual_year: int,
    order: str | None,
    off: MinutesOff,
    asar: str = "syafii",
) -> tuple[list[Reading], list[str]]:
    """The readings, and notes on what was inferred or passed over."""
    return read_in(read_sheets(path), given, perpetual_year, order, off, asar)


def read_in(
    sheets: list[Sheet],
    given: DateParts,
    perpetual_year: int,
    order: str | None,
    off: MinutesOff,
    asar: str = "syafii",
) -> tuple[list[Reading], list[str]]:
    entries: list[Entry] = []
    notes: list[str] = []
    others: list[str] = []
    for sheet in sheets:
        found, renamed = entries_in(sheet, given, asar)
        others += notes_on_other_times(sheet, {entry.cell for entry in found})
        found = date_order.with_years_placed(found, order, perpetual_year)
        found, mended = date_order.unswapped(found, perpetual_year, off)
        found, inferred = day_numbers.resolved(found, perpetual_year, off)
        entries += found
        notes += renamed + mended + inferred
    hidden = [phrase("audit.hidden", sheet.name) for sheet in sheets if sheet.hidden]
    if not entries:
        problem = phrase("audit.no_times")
        raise BadInput("; ".join([problem, *hidden]))
    readings = dated(date_order.in_order(entries, order, perpetual_year, off), perpetual_year)
    notes += notes_on_unread(sheets, {reading.time for reading in readings})
    return readings, list(dict.fromkeys(notes + others + hidden))

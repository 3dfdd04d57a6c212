"""From a file to its readings."""

from pathlib import Path

from istiwa import BadInput
from istiwa_tools.audit import date_order, day_numbers
from istiwa_tools.audit.cells import DateParts
from istiwa_tools.audit.layout import entries_in
from istiwa_tools.audit.readings import MinutesOff, Reading, dated
from istiwa_tools.audit.sheets import read_sheets
from istiwa_tools.audit.table import Entry
from istiwa_tools.audit.unread import notes_on_unread


def read_file(
    path: Path, given: DateParts, perpetual_year: int, order: str | None, off: MinutesOff
) -> tuple[list[Reading], list[str]]:
    """The readings, and notes on what was inferred or passed over."""
    sheets = read_sheets(path)
    entries: list[Entry] = []
    notes: list[str] = []
    for sheet in sheets:
        found, mended = date_order.unswapped(entries_in(sheet, given), perpetual_year, off)
        found, inferred = day_numbers.resolved(found, perpetual_year, off)
        entries += found
        notes += mended + inferred
    if not entries:
        raise BadInput("found no times under headings such as Tanggal, Subuh, Dzuhur, Ashar")
    readings = dated(date_order.in_order(entries, order, perpetual_year, off), perpetual_year)
    notes += notes_on_unread(sheets, {reading.time for reading in readings})
    return readings, list(dict.fromkeys(notes))

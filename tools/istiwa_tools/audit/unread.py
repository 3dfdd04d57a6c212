"""Notes on times that a file seems to hold, but that were not read."""

from collections.abc import Iterator

from istiwa.hisab import PRAYERS, TIMES
from istiwa_tools.audit import cells, headings
from istiwa_tools.audit.sheets import Sheet, cell_at

_HEADING_ROWS = 3


def _labels(sheet: Sheet) -> Iterator[tuple[str, str]]:
    """The place and text of each cell that is over or beside times, or in a row of headings."""
    for index, row in enumerate(sheet.rows):
        if sum(map(bool, row)) < 2:  # a title
            continue
        for at, text in enumerate(row):
            if cells.times_mentioned(text):
                below = sheet.rows[index + 1 : index + 1 + _HEADING_ROWS]
                near = [cell_at(row, at + 1), *(cell_at(line, at) for line in below)]
                if any(map(cells.is_clock_time, near)) or headings.is_heading(row):
                    yield sheet.place(index), text


def notes_on_unread(sheets: list[Sheet], read: set[str]) -> list[str]:
    notes = []
    if unread := [prayer for prayer in PRAYERS if prayer not in read]:
        notes.append(f"found no times for {', '.join(unread)}")
    missing = set(TIMES) - read
    for sheet in sheets if missing else ():
        for place, text in _labels(sheet):
            name = cells.time_named(text)
            names = [name] if name else cells.times_mentioned(text)
            if lost := [time for time in names if time in missing]:
                missing -= set(lost)
                why = "it has no times" if name else "head it with one time's name alone"
                notes.append(f"{place}: {text[:60]!r} is not checked as {' or '.join(lost)}; {why}")
    return notes

"""Notes on times that a file seems to hold, but that were not read."""

import re
from collections.abc import Iterator

from istiwa.hisab import PRAYERS, TIMES
from istiwa_tools.audit import cells, headings
from istiwa_tools.audit.layout import is_turkish
from istiwa_tools.audit.sheets import Sheet, cell_at
from istiwa_tools.audit.spellings import SHARED
from istiwa_tools.phrases import either, phrase, time_name

_HEADING_ROWS = 3
_MOST_NAMED = 20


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


def _is_time(text: str) -> bool:
    """As no year, count or decimal is."""
    return bool(re.search(r"\d ?[:. ] ?\d\d|^0\d{3}$", text)) and cells.is_clock_time(text)


def _other_times(sheet: Sheet, read: set[tuple[int, int]]) -> Iterator[str]:
    """The label of each time that was not read: its column's, or else its row's."""
    rows, columns = {row for row, _ in read}, {column for _, column in read}
    labels: list[str] = []
    for index, row in enumerate(sheet.rows):
        times = [at for at, text in enumerate(row) if _is_time(text)]
        if not times and index not in rows and sum(map(bool, row)) > 1:
            if headings.is_heading(row) or not headings.is_heading(labels):
                above = sheet.rows[index - 1] if index and sheet.rows[index - 1] == labels else []
                below = next(iter(sheet.rows[index + 1 : index + 2]), [])
                labels = headings.joined(row, above, [] if any(map(_is_time, below)) else below)
        for at in times:
            label = cell_at(labels, at)
            if (index, at) in read or (label and headings.role(label) != "other"):
                continue
            if index not in rows and at in columns:
                yield repr(row[0][:40] or label[:40])
            elif label or at > min(columns, default=0):
                yield repr(label[:40]) if label else phrase("audit.no_heading", at + 1)


def notes_on_other_times(sheet: Sheet, read: set[tuple[int, int]]) -> list[str]:
    """`read` holds the row and column of each cell that was."""
    if not read:
        has_times = any(_is_time(text) for row in sheet.rows for text in row)
        return [phrase("audit.no_names", sheet.name)] * has_times
    labels = list(dict.fromkeys(_other_times(sheet, read)))[:_MOST_NAMED]
    notes = []
    if congregations := [text for text in labels if cells.says(text, SHARED["congregation"])]:
        notes.append(phrase("audit.congregation", ", ".join(congregations)))
    if others := [text for text in labels if text not in congregations]:
        has_asar = any(cells.time_named(text) == "asar" for text in others)
        note = phrase("audit.passed_over", ", ".join(others))
        notes.append(phrase("audit.two_asars", note) if has_asar else note)
    return notes


def notes_on_unread(sheets: list[Sheet], read: set[str]) -> list[str]:
    notes = []
    if unread := [prayer for prayer in PRAYERS if prayer not in read]:
        notes.append(phrase("audit.not_found", ", ".join(map(time_name, unread))))
    missing = set(TIMES) - read
    if any(map(is_turkish, sheets)):  # its İmsak was read as subuh
        missing.discard("imsak")
    for sheet in sheets if missing else ():
        for place, text in _labels(sheet):
            name = cells.time_named(text)
            names = [name] if name else cells.times_mentioned(text)
            if lost := [time for time in names if time in missing]:
                missing -= set(lost)
                key = "audit.empty_heading" if name else "audit.unclear_heading"
                notes.append(phrase(key, place, text[:60], either(map(time_name, lost))))
    return notes

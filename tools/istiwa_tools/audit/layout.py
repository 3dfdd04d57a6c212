"""Finds the times in a sheet, however its table is laid out."""

import re
from collections.abc import Iterator
from dataclasses import replace

from istiwa import BadInput
from istiwa_tools.audit import cells, headings, titles
from istiwa_tools.audit.cells import DateParts
from istiwa_tools.audit.sheets import Sheet, cell_at
from istiwa_tools.audit.sites import Site, site_in
from istiwa_tools.audit.spellings import SHARED
from istiwa_tools.audit.table import Entry, Table, unreadable_time
from istiwa_tools.audit.titles import Title
from istiwa_tools.phrases import phrase, time_name

_SPLIT = ("j m", "jam menit", "jam mnt")  # under a prayer whose time takes two columns
_BESIDE_A_TIME = r"i[qk]|jama|ket|catatan|note|selisih"


def _titled(table: Table, sheet: Sheet, lines: list[int], index: int) -> Title:
    """After the title rows `lines`, and the heading row."""
    title = table.title
    for at in lines:
        row = sheet.rows[at]
        shared = sum(map(titles.names_a_month, row)) < 2
        title = title.with_line(" ".join(row) if shared else table.line(row), sheet.place(at))
    for at, role in table.roles.items():
        if role in headings.DATE_ROLES:  # a heading such as `Mei 2021` over day numbers
            title = title.with_line(cell_at(sheet.rows[index], at), sheet.place(index))
    return title.settled()


def _tables(sheet: Sheet, rows: range, lines: list[int], title: Title, asar: str) -> list[Table]:
    """`rows` run from a heading to the next; `lines` are the title rows above it."""
    row, body = sheet.rows[rows.start], sheet.rows[rows.start + 1 : rows.stop]
    # A heading may take up to three rows.
    above = sheet.rows[lines[-1]] if lines and sum(map(bool, sheet.rows[lines[-1]])) > 1 else []
    below = body[0] if body else []
    below = [] if any(map(cells.parse_time, below)) else [text.lower() for text in below]
    row = headings.joined(row, above, below)
    groups = headings.time_columns(row, sheet.place(rows.start), asar)
    if not groups[0]:  # a table of jama'ah times alone
        return []
    tables: list[Table] = []
    start = 0
    for times in groups:
        split = {at for at in times if f"{cell_at(below, at)} {cell_at(below, at + 1)}" in _SPLIT}
        taken = {*times, *(at + 1 for at in split)}
        is_last = times is groups[-1]
        columns = range(start, max(max(taken) + 1, *(is_last * len(r) for r in (row, above))))
        roles = {
            at: headings.role(cell_at(row, at) or cell_at(above, at), cell_at(below, at))
            for at in columns
            if at not in taken
        }
        dated = [
            [cell_at(line, at) for line in body]
            for at, role in roles.items()
            if role in headings.DATE_ROLES
        ]
        has_ranges = not any(map(cells.are_hyphenated_dates, dated))
        has_own_dates = any(cells.has_digit(text) for column in dated for text in column[:7])
        table = Table(columns, times, roles, title, is_last, split, has_ranges, has_own_dates)
        table.title = _titled(table, sheet, lines, rows.start)
        if tables and not roles:  # one column of days serves every month
            table.roles, table.has_ranges = tables[-1].roles, tables[-1].has_ranges
            table.has_own_dates = tables[-1].has_own_dates
        tables.append(table)
        start = columns.stop
    return tables


def _across(sheet: Sheet, title: Title, asar: str) -> Iterator[Entry]:
    """A column for each prayer."""
    starts = [index for index, row in enumerate(sheet.rows) if headings.is_heading(row)]
    if not starts:
        return
    lines = [index for index in range(starts[0]) if sheet.rows[index]]
    for start, stop in zip(starts, [*starts[1:], len(sheet.rows)], strict=True):
        tables = _tables(sheet, range(start, stop), lines, title, asar)
        if not tables:
            lines = []
            continue
        lines, title = [], tables[0].title
        for index in range(start + 1, stop):
            for table in tables:
                yield from table.entries(sheet.rows[index], index, sheet.place(index))
            if not all(table.last_was_title for table in tables):
                lines, title = [], tables[0].title
            elif sheet.rows[index]:
                lines.append(index)


def _dates_in(row: list[str]) -> dict[int, DateParts]:
    """Whole dates; or a run of day numbers."""
    found = {
        at: parts for at, text in enumerate(row) if (parts := cells.parse_date(text)) and parts.day
    }
    whole = {at: parts for at, parts in found.items() if parts.month}
    return whole if whole or len(found) < 2 else found


def _down(sheet: Sheet, title: Title) -> Iterator[Entry]:
    """A row for each prayer, dated in the row or one before, above its column, or in a title."""
    above: dict[int, DateParts] = {}
    labels: list[str] = []
    in_row, group = None, ""
    sites: dict[str, Site] = {}
    for index, row in enumerate(sheet.rows):
        place = sheet.place(index)
        named = [(at, name) for at, text in enumerate(row) if (name := cells.time_named(text))]
        if not named:
            if dates := _dates_in(row):
                above, in_row = dates, None
            elif sum(map(bool, row)) > 1:
                labels = row
            title = title.with_line(" ".join(row), place)
            continue
        column, time = named[0]
        title = title.settled()
        in_row = next((d for d in map(cells.parse_date, row[:column]) if d and d.month), in_row)
        roles = {at: headings.role(cell_at(labels, at)) for at in range(len(row))}
        group = (
            ", ".join(row[at] for at in range(column) if row[at] and roles[at] == "group") or group
        )
        if site := site_in({role: row[at] for at, role in roles.items()}, place) or sites.get(
            group
        ):
            sites[group] = site
        for at in range(column + 1, len(row)):
            is_beside = re.match(_BESIDE_A_TIME, cell_at(labels, at).lower())
            if not cells.has_digit(row[at]) or is_beside or roles[at] in headings.SITE_ROLES:
                continue
            shown = cells.parse_time(row[at])
            if not shown:
                raise unreadable_time(place, time, row[at])
            date = in_row or above.get(at) or next(iter(above.values()), title.one_day)
            if not date or not date.day:
                raise BadInput(phrase("audit.undated", place, time_name(time)))
            known = title.known
            whole = replace(date, month=date.month or known.month, year=date.year or known.year)
            depends_on = None if date.month else title
            yield Entry(place, group, whole, time, shown, depends_on, site, (index, at))


def is_turkish(sheet: Sheet) -> bool:
    names = (text for row in sheet.rows for text in row if cells.time_named(text))
    return any(cells.says(name, SHARED["turkish"]) for name in names)


def entries_in(sheet: Sheet, given: DateParts, asar: str) -> tuple[list[Entry], list[str]]:
    """The entries and notes. `given` is what the command line says of the date."""
    title = Title.given(given).with_sheet_name(sheet.name)
    entries = list(_across(sheet, title, asar)) or list(_down(sheet, title))
    times = {entry.time for entry in entries}
    if "imsak" in times and "subuh" not in times and is_turkish(sheet):
        entries = [replace(e, time="subuh") if e.time == "imsak" else e for e in entries]
        return entries, [phrase("audit.turkish")]
    return entries, []

"""Finds the times in a sheet, however its table is laid out."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field, replace

from istiwa import BadInput
from istiwa_tools.audit import cells
from istiwa_tools.audit.cells import DateParts, TimeOfDay
from istiwa_tools.audit.sheets import Sheet

# What a column holds, by a word of its heading; the first that fits wins.
_ROLES = (
    ("other", r"hijri\w*|h|ramad\w+|no|nomor|iq\w+|note|catatan|ket\w*"),
    ("date", r"tanggal|tgl|date|masehi"),
    ("month", r"bulan|bln|month"),
    ("year", r"tahun|thn|year"),
    ("group", r"ma?sjid|mosque|mush?[oa]ll?a|source|sumber|place|lokasi|kota"),
    ("date", r"hari|day"),
)


@dataclass(frozen=True)
class Entry:
    """One time as the file gives it."""

    place: str  # in the file
    group: str  # the mosque, where a file has several
    date: DateParts
    time: str
    shown: TimeOfDay


def _role(heading: str) -> str:
    said = cells.words(heading)
    fits = (role for role, form in _ROLES if any(re.fullmatch(form, word) for word in said))
    return next(fits, "other" if said and not cells.parse_title(heading) else "date")


def _cell(row: list[str], column: int) -> str:
    return row[column] if column < len(row) else ""


def _retitled(title: DateParts, text: str) -> DateParts:
    said = cells.parse_title(text)
    if said and said.month is None and not re.search(r"[a-z]{3} ?[-–/] ?[a-z]{3}", text.lower()):
        return replace(title, year=said.year or title.year)
    return replace(said, year=said.year or title.year) if said else title


@dataclass
class _Table:
    """The columns under one heading row. Months set side by side are a table each."""

    columns: range
    times: dict[int, str]
    roles: dict[int, str]
    title: DateParts
    is_last: bool
    carried: dict[int, str] = field(default_factory=dict)  # down merged or dittoed cells

    def _column_texts(self, row: list[str], role: str) -> list[str]:
        columns = [column for column in self.roles if self.roles[column] == role]
        if role == "date":
            return [_cell(row, column) for column in columns if _cell(row, column)]
        self.carried |= {column: row[column] for column in columns if _cell(row, column)}
        return [self.carried[column] for column in columns if column in self.carried]

    def _date(self, row: list[str]) -> DateParts | None:
        known = self.title
        for text in self._column_texts(row, "month"):
            number = re.fullmatch(r"\d\d?", text)
            known = replace(known, month=int(text)) if number else _retitled(known, text)
        for text in self._column_texts(row, "year"):
            known = _retitled(known, text)
        if "date" not in self.roles.values():
            return known if known.day else None
        found = [
            parts
            for text in self._column_texts(row, "date")
            if (parts := (known.month and cells.parse_day_range(text)) or cells.parse_date(text))
        ]
        for parts in found:
            if parts.month and not parts.day:
                self.title = known = replace(parts, year=parts.year or known.year)
        days = [parts for parts in found if parts.day is not None]
        if not days:
            return None
        best = max(days, key=lambda parts: (bool(parts.month), bool(parts.year)))
        return replace(best, month=best.month or known.month, year=best.year or known.year)

    def entries(self, row: list[str], place: str) -> Iterator[Entry]:
        given = {at: row[at] for at in self.times if not cells.is_blank(_cell(row, at))}
        shown = {at: cells.parse_time(text) for at, text in given.items()}
        date = self._date(row)
        if not any(shown.values()) and not (date and any(map(_has_digit, given.values()))):
            if not date:
                self.title = _retitled(self.title, " ".join(_part(row, self.columns)))
            return
        if not date:
            texts = ", ".join(map(repr, self._column_texts(row, "date")))
            problem = f"can't read the date in {texts}" if texts else "it has times but no date"
            raise BadInput(f"{place}: {problem}; write it like 22/05/2021 or 22 Mei")
        # A decimal comma in a comma-separated file splits each time in two.
        if self.is_last and any(text.isdigit() for text in row[self.columns.stop :]):
            raise BadInput(f"{place}: it has more cells than headings; is a comma inside a time?")
        group = ", ".join(self._column_texts(row, "group"))
        for at, time in shown.items():
            if not time:
                raise _unreadable_time(place, self.times[at], given[at])
            yield Entry(place, group, date, self.times[at], time)


def _has_digit(text: str) -> bool:
    return any(character.isdigit() for character in text)


def _part(row: list[str], columns: range) -> list[str]:
    return row[columns.start : columns.stop]


def _unreadable_time(place: str, time: str, text: str) -> BadInput:
    return BadInput(f"{place}: can't read {time} {text[:40]!r}; write it like 04:38 or 04.38")


def _tables(sheet: Sheet, index: int, titles: list[list[str]], title: DateParts) -> list[_Table]:
    row = sheet.rows[index]
    groups: list[dict[int, str]] = [{}]
    for column, heading in enumerate(row):
        if name := cells.time_named(heading):
            if name in groups[-1].values():
                if len(groups[-1]) < 2 or column - 1 in groups[-1]:
                    raise BadInput(f"{sheet.place(index)}: two columns are headed {name}")
                groups.append({})
            groups[-1][column] = name
    tables, start = [], 0
    above = titles[-1] if titles and sum(map(bool, titles[-1])) > 1 else []
    for times in groups:
        columns = range(start, max(len(row), len(above)) if times is groups[-1] else max(times) + 1)
        own_title = title
        for line in titles:
            shared = sum(bool(cells.parse_title(text)) for text in line) < 2
            own_title = _retitled(own_title, " ".join(line if shared else _part(line, columns)))
        roles = {at: _role(_cell(row, at) or _cell(above, at)) for at in columns if at not in times}
        for at in roles:
            if roles[at] == "date":  # a heading such as `Mei 2021` over day numbers
                own_title = _retitled(own_title, _cell(row, at))
        tables.append(_Table(columns, times, roles, own_title, times is groups[-1]))
        start = columns.stop
    return tables


def _is_heading(row: list[str]) -> bool:
    names = sum(bool(cells.time_named(text)) for text in row)
    if not names or any(map(cells.parse_time, row)):
        return False
    return names > 1 or any(text and _role(text) == "date" for text in row)


def _across(sheet: Sheet, title: DateParts) -> Iterator[Entry]:
    """A column for each prayer."""
    tables: list[_Table] = []
    titles: list[list[str]] = []
    for index, row in enumerate(sheet.rows):
        if _is_heading(row):
            tables = _tables(sheet, index, titles, tables[0].title if tables else title)
            titles = []
            continue
        entries = [entry for table in tables for entry in table.entries(row, sheet.place(index))]
        yield from entries
        if entries:
            titles = []
        elif row:
            titles.append(row)


def _down(sheet: Sheet, title: DateParts) -> Iterator[Entry]:
    """A row for each prayer, dated in the row, above its column, or in a title."""
    above: dict[int, DateParts] = {}
    for index, row in enumerate(sheet.rows):
        place = sheet.place(index)
        dates = {at: d for at, text in enumerate(row) if (d := cells.parse_date(text)) and d.month}
        named = [(at, name) for at, text in enumerate(row) if (name := cells.time_named(text))]
        if not named:
            above = dates or above
            title = _retitled(title, " ".join(row))
            continue
        column, time = named[0]
        in_row = next((dates[at] for at in dates if at < column), None)
        for at in range(column + 1, len(row)):
            if _has_digit(row[at]):
                shown = cells.parse_time(row[at])
                if not shown:
                    raise _unreadable_time(place, time, row[at])
                date = in_row or above.get(at) or next(iter(above.values()), title)
                if not date.day:
                    raise BadInput(f"{place}: {time} has no date; put one above it, or give --date")
                yield Entry(place, "", replace(date, year=date.year or title.year), time, shown)


def entries_in(sheet: Sheet, given: DateParts) -> list[Entry]:
    """`given` is what the command line says of the date, for a sheet that doesn't."""
    title = _retitled(given, sheet.name)
    return list(_across(sheet, title)) or list(_down(sheet, title))

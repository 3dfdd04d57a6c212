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
    ("other", r"hijri\w*|h|r[ao]m[ao]d\w+|puasa|no|nomor|iq\w+|note|catatan|ket\w*"),
    ("date", r"tanggal|tgl|date|masehi|m"),
    ("month", r"bulan|bln|month"),
    ("year", r"tahun|thn|year"),
    ("group", r"ma?sjid|mosque|mush?[oa]ll?a|source|sumber|place|lokasi|kota"),
    ("date", r"hari|day"),
)
_SPLIT = ("j m", "jam menit", "jam mnt")  # under a prayer whose time takes two columns
_BESIDE_A_TIME = r"i[qk]|jama|ket|catatan|note|selisih"
_FIRST_DAYS, _LAST_DAYS = 5, 25  # of a month, in a table with a row every five days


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
    if said and said.month is None:  # a year alone, or several months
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
    split: set[int]  # times whose minutes are in the next column
    carried: dict[int, str] = field(default_factory=dict)  # down merged or dittoed cells
    # Of the row above: its mosque, the month that was named for it, and its date.
    group: str = ""
    heading: DateParts | None = None
    last: DateParts = field(default_factory=DateParts)

    def _time_texts(self, row: list[str]) -> dict[int, str]:
        texts = {}
        for at in self.times:
            text = _cell(row, at)
            if cells.is_ditto(text):
                text = self.carried.get(at, text)
            elif at in self.split and text.isdigit():
                text += ":" + _cell(row, at + 1)
            if not cells.is_blank(text):
                texts[at] = self.carried[at] = text
        return texts

    def _continued(self, parts: DateParts, known: DateParts) -> DateParts:
        """A bare day goes on from the row above, into the next month too, until one is named."""
        last = self.last
        if known != self.heading or not last.month or last.swappable:
            return replace(parts, month=known.month, year=known.year)
        month = last.month + ((parts.day or 0) <= _FIRST_DAYS and (last.day or 0) >= _LAST_DAYS)
        year = last.year and last.year + (month > 12)
        return replace(parts, month=month - 12 * (month > 12), year=year)

    def _column_texts(self, row: list[str], role: str) -> list[str]:
        columns = [column for column in self.roles if self.roles[column] == role]
        if role == "date":
            return [_cell(row, column) for column in columns if _cell(row, column)]
        self.carried |= {column: row[column] for column in columns if _cell(row, column)}
        return [self.carried[column] for column in columns if column in self.carried]

    def _date(self, row: list[str], place: str) -> DateParts | None:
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
        if not best.month and len({parts.day for parts in days}) > 1:
            raise BadInput(f"{place}: two columns could be the date; head the Hijri one Hijriah")
        if best.month:
            self.last = replace(best, year=best.year or known.year)
        else:
            self.last = self._continued(best, known)
        self.heading = known
        return self.last

    def entries(self, row: list[str], place: str) -> Iterator[Entry]:
        given = self._time_texts(row)
        shown = {at: cells.parse_time(text) for at, text in given.items()}
        # A decimal comma in a comma-separated file splits each time in two.
        overflows = self.is_last and any(text.isdigit() for text in row[self.columns.stop :])
        numbers = sum(bool(re.fullmatch(r"[-+−]? ?\d\d?", text)) for text in given.values())
        if numbers == len(given) > 2 and not overflows:
            return  # the columns' numbers, or their margins
        group = ", ".join(self._column_texts(row, "group"))
        if group != self.group:
            self.group, self.heading = group, None
        date = self._date(row, place)
        if not date and sum(map(bool, shown.values())) <= numbers:  # a title or a note
            if row:  # it may start the same month again
                self.last = replace(self.last, day=None)
            self.title = _retitled(self.title, " ".join(_part(row, self.columns)))
            return
        if not date:
            raise _unreadable_date(place, self._column_texts(row, "date"))
        if not any(map(_has_digit, given.values())):
            return
        if overflows:
            raise BadInput(f"{place}: it has more cells than headings; is a comma inside a time?")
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


def _unreadable_date(place: str, texts: list[str]) -> BadInput:
    if any(map(cells.is_hijri, texts)):
        return BadInput(f"{place}: {texts[0][:40]!r} is Hijri; add a column of Gregorian dates")
    quoted = ", ".join(repr(text[:40]) for text in texts)
    problem = f"can't read the date in {quoted}" if texts else "it has times but no date"
    return BadInput(f"{place}: {problem}; write it like 22/05/2021 or 22 Mei, under Tanggal")


def _time_columns(row: list[str], place: str) -> list[dict[int, str]]:
    """The headings' times by column, starting afresh where they repeat."""
    groups: list[dict[int, str]] = [{}]
    for column, heading in enumerate(row):
        if name := cells.time_named(heading):
            names = list(groups[-1].values())
            if name in names:
                if len(names) < 2 or name != names[0]:
                    raise BadInput(f"{place}: two columns are headed {name}")
                groups.append({})
            groups[-1][column] = name
    return groups


def _tables(sheet: Sheet, index: int, titles: list[list[str]], title: DateParts) -> list[_Table]:
    row = sheet.rows[index]
    groups = _time_columns(row, sheet.place(index))
    # A heading may take up to three rows.
    above = titles[-1] if titles and sum(map(bool, titles[-1])) > 1 else []
    below = sheet.rows[index + 1] if index + 1 < len(sheet.rows) else []
    below = [] if any(map(cells.parse_time, below)) else [text.lower() for text in below]
    tables: list[_Table] = []
    start = 0
    for times in groups:
        split = {at for at in times if f"{_cell(below, at)} {_cell(below, at + 1)}" in _SPLIT}
        taken = {*times, *(at + 1 for at in split)}
        is_last = times is groups[-1]
        columns = range(start, max(max(taken) + 1, *(is_last * len(r) for r in (row, above))))
        own_title = title
        for line in titles:
            shared = sum(bool(cells.parse_title(text)) for text in line) < 2
            own_title = _retitled(own_title, " ".join(line if shared else _part(line, columns)))
        roles = {
            at: _role(f"{_cell(row, at) or _cell(above, at)} {_cell(below, at)}")
            for at in columns
            if at not in taken
        }
        for at in roles:
            if roles[at] == "date":  # a heading such as `Mei 2021` over day numbers
                own_title = _retitled(own_title, _cell(row, at))
        if tables and not roles:  # one column of days serves every month
            roles = tables[-1].roles
        tables.append(_Table(columns, times, roles, own_title, is_last, split))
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


def _dates_in(row: list[str], title: DateParts) -> dict[int, DateParts]:
    """Whole dates; or a run of day numbers, in the title's month."""
    found = {at: parts for at, text in enumerate(row) if (parts := cells.parse_date(text))}
    whole = {at: parts for at, parts in found.items() if parts.month}
    if whole or len(found) < 2:
        return whole
    return {at: replace(parts, month=title.month) for at, parts in found.items()}


def _down(sheet: Sheet, title: DateParts) -> Iterator[Entry]:
    """A row for each prayer, dated in the row or one before, above its column, or in a title."""
    above: dict[int, DateParts] = {}
    headings: list[str] = []
    in_row, group = None, ""
    for index, row in enumerate(sheet.rows):
        place = sheet.place(index)
        named = [(at, name) for at, text in enumerate(row) if (name := cells.time_named(text))]
        if not named:
            if dates := _dates_in(row, title):
                above, in_row = dates, None
            elif sum(map(bool, row)) > 1:
                headings = row
            title = _retitled(title, " ".join(row))
            continue
        column, time = named[0]
        in_row = next((d for d in map(cells.parse_date, row[:column]) if d and d.month), in_row)
        names = (row[at] for at in range(column) if _role(_cell(headings, at)) == "group")
        group = ", ".join(filter(None, names)) or group
        for at in range(column + 1, len(row)):
            if _has_digit(row[at]) and not re.match(_BESIDE_A_TIME, _cell(headings, at).lower()):
                shown = cells.parse_time(row[at])
                if not shown:
                    raise _unreadable_time(place, time, row[at])
                date = in_row or above.get(at) or next(iter(above.values()), title)
                if not date.day:
                    raise BadInput(f"{place}: {time} has no date; put one above it, or give --date")
                yield Entry(place, group, replace(date, year=date.year or title.year), time, shown)


def entries_in(sheet: Sheet, given: DateParts) -> list[Entry]:
    """`given` is what the command line says of the date, for a sheet that doesn't."""
    title = _retitled(given, sheet.name)
    return list(_across(sheet, title)) or list(_down(sheet, title))

"""The rows under one heading: each is a day's times, a title or a note."""

import re
from dataclasses import dataclass, field, replace

from istiwa import BadInput
from istiwa_tools.audit import cells
from istiwa_tools.audit.cells import DateParts, TimeOfDay
from istiwa_tools.audit.headings import DATE_ROLES, SITE_ROLES
from istiwa_tools.audit.sheets import cell_at
from istiwa_tools.audit.sites import Site, site_in
from istiwa_tools.audit.titles import Title
from istiwa_tools.phrases import phrase, time_name

_FIRST_DAYS, _LAST_DAYS = 5, 25  # of a month, in a table with a row every five days
_PROSE = re.compile(r"\W*[a-z]{3}|(.*?\b[a-z]{2,}\b){3}")


@dataclass(frozen=True)
class Entry:
    """One time as the file gives it."""

    place: str  # in the file
    group: str  # the mosque, where a file has several
    date: DateParts
    time: str
    shown: TimeOfDay
    title: Title | None = None  # where the row has only a day's number
    site: Site | None = None
    cell: tuple[int, int] = (0, 0)  # its row and column in the sheet


@dataclass
class Table:
    """The columns under one heading row. Months set side by side are a table each."""

    columns: range
    times: dict[int, str]
    roles: dict[int, str]
    title: Title
    is_last: bool
    split: set[int]  # times whose minutes are in the next column
    has_ranges: bool  # 1-5 is five days, not 1 May
    has_own_dates: bool  # some row has a number under Tanggal or Day
    carried: dict[int, str] = field(default_factory=dict)  # down merged or dittoed cells
    sites: dict[str, Site] = field(default_factory=dict)  # the last one given for each mosque
    # Of the row above: its mosque, the month that was named for it, and its date.
    group: str = ""
    heading: DateParts | None = None
    last: DateParts = field(default_factory=DateParts)
    last_was_title: bool = True

    def _time_texts(self, row: list[str]) -> dict[int, str]:
        texts = {}
        for at in self.times:
            text = cell_at(row, at)
            if cells.is_ditto(text):
                text = self.carried.get(at, text)
            elif at in self.split and text.isdigit():
                text += ":" + cell_at(row, at + 1)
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

    def _texts(self, row: list[str], *roles: str) -> list[str]:
        texts = (cell_at(row, at) for at, role in self.roles.items() if role in roles)
        return list(filter(None, texts))

    def _carried_texts(self, row: list[str], role: str) -> list[str]:
        columns = [column for column in self.roles if self.roles[column] == role]
        self.carried |= {column: row[column] for column in columns if cell_at(row, column)}
        return [self.carried[column] for column in columns if column in self.carried]

    def _row_title(self, row: list[str]) -> Title:
        title = self.title
        for text in self._carried_texts(row, "month"):
            title = title.with_month_cell(text)
        for text in self._carried_texts(row, "year"):
            title = title.with_year_cell(text)
        return title

    def _dates_written(self, row: list[str], title: Title) -> list[DateParts]:
        ranges = self.has_ranges and title.month
        return [
            parts
            for text in self._texts(row, *DATE_ROLES)
            if (parts := (ranges and cells.parse_day_range(text)) or cells.parse_date(text))
        ]

    def _date_in_hijri_column(self, row: list[str], title: Title) -> DateParts | None:
        """`Tanggal (Masehi/Hijriah)` holds both dates; `Ramadhan` counts from a title's date."""
        for text in self._texts(row, "hijri"):
            parts = cells.parse_date(text)
            if not parts or not parts.day:
                continue
            if parts.month and (not parts.swappable or re.search(r"(19|20)\d\d", text)):
                return replace(parts, year=parts.year or title.known.year)
            if not parts.month and title.hijri and title.hijri.start:
                return parts
        return None

    def _numbered_day(self, row: list[str]) -> list[DateParts]:
        """`No` is the day where `Day` is only the weekday."""
        weekdays = self._texts(row, *DATE_ROLES)
        if self.has_own_dates or not weekdays or not all(map(cells.is_weekday, weekdays)):
            return []
        return [parts for text in self._texts(row, "number") if (parts := cells.parse_date(text))]

    def _date(self, row: list[str], place: str) -> tuple[DateParts | None, Title | None]:
        """The row's date, and the title on which a bare day's number depends."""
        title = self._row_title(row)
        found = self._dates_written(row, title)
        for parts in found:
            if parts.month and not parts.day:
                self.title = title = title.with_month(parts.month, parts.year)
        days = [parts for parts in found if parts.day is not None]
        if not days and (date := self._date_in_hijri_column(row, title)):
            return date, None if date.month else title.settled()
        if not (days := days or self._numbered_day(row)):
            has_dates = any(role in DATE_ROLES for role in self.roles.values())
            return None if has_dates else title.one_day, None
        best = max(days, key=lambda parts: (bool(parts.month), bool(parts.year)))
        if not best.month and len({parts.day for parts in days}) > 1:
            raise BadInput(phrase("audit.two_dates", place))
        known = title.known
        if best.month:
            self.last = replace(best, year=best.year or known.year)
        else:
            self.last = self._continued(best, known)
        self.heading = known
        if "gregorian" in self.roles.values():
            title = replace(title, hijri=None)
        return self.last, None if best.month else title.settled()

    def _is_footnote(self, row: list[str], given: dict[int, str]) -> bool:
        """A numbered sentence, as against a day whose times can't be read."""
        numbers = [text.strip(".)") for text in self._texts(row, *DATE_ROLES)]
        if len(numbers) != 1 or not numbers[0].isdecimal() or len(numbers[0]) > 2:
            return False
        if not given or any(map(cells.is_clock_time, given.values())):
            return False
        is_full = len(given) == len(self.times) > 1
        goes_on = int(numbers[0]) > (self.last.day or 31)
        is_prose = _PROSE.match(next(iter(given.values()))[:80].lower())
        return bool(is_prose and self.heading and not is_full and not goes_on)

    def entries(self, row: list[str], index: int, place: str) -> list[Entry]:
        self.last_was_title = False
        given = self._time_texts(row)
        shown = {at: cells.parse_time(text) for at, text in given.items()}
        # A decimal comma in a comma-separated file splits each time in two.
        overflows = self.is_last and any(text.isdigit() for text in row[self.columns.stop :])
        numbers = sum(bool(re.fullmatch(r"[-+−]? ?\d\d?", text)) for text in given.values())
        if numbers == len(given) > 2 and not overflows:
            return []  # the columns' numbers, or their margins
        if self._is_footnote(row, given):
            self.last = replace(self.last, day=None)
            return []
        group = ", ".join(self._carried_texts(row, "group"))
        if group != self.group:
            self.group, self.heading = group, None
        above = self.title
        date, title = self._date(row, place)
        is_a_day = date and (given or title)  # a whole date with no times may be a title
        if not is_a_day and sum(map(bool, shown.values())) <= numbers:
            if row:  # it may start the same month again
                self.last = replace(self.last, day=None)
            self.title, self.last_was_title = above, True
            for text in (*self._texts(row, *DATE_ROLES), self.line(row)):
                self.title = self.title.with_line(text, place)
            return []
        if not date:
            texts = self._texts(row, *DATE_ROLES) or self._texts(row, "hijri")
            raise _unreadable_date(place, texts)
        self.title = self.title.settled()
        if not any(map(cells.has_digit, given.values())):
            return []
        if overflows:
            raise BadInput(phrase("audit.extra_cells", place))
        where = {role: cell_at(row, at) for at, role in self.roles.items() if role in SITE_ROLES}
        if site := site_in(where, place) or self.sites.get(group):
            self.sites[group] = site
        entries = []
        for at, time in shown.items():
            if not time:
                raise unreadable_time(place, self.times[at], given[at])
            entries.append(
                Entry(place, group, date, self.times[at], time, title, site, (index, at))
            )
        return entries

    def line(self, row: list[str]) -> str:
        """The part of a row that is in this table's columns."""
        return " ".join(row[self.columns.start : self.columns.stop])


def unreadable_time(place: str, time: str, text: str) -> BadInput:
    return BadInput(phrase("audit.bad_time", place, time_name(time), text[:40]))


def _unreadable_date(place: str, texts: list[str]) -> BadInput:
    if any(map(cells.is_hijri, texts)):
        return BadInput(phrase("audit.hijri_date", place, texts[0][:40]))
    quoted = ", ".join(repr(text[:40]) for text in texts)
    return BadInput(phrase("audit.bad_date" if texts else "audit.no_date", place, quoted))

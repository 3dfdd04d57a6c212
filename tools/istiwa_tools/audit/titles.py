"""What the lines above a table say of its month and year, and which of them to believe."""

import enum
import re
from dataclasses import dataclass, replace

from istiwa_tools.audit import cells, hijri_titles
from istiwa_tools.audit.cells import DateParts
from istiwa_tools.audit.hijri_titles import HijriTitle
from istiwa_tools.audit.spellings import HIJRI_MONTH, MONTH, folded
from istiwa_tools.phrases import phrase

# A line whose date isn't the table's: Jl. 17 Agustus, or the day it was printed.
_ASIDE = re.compile(
    r"\b(jl|jln|jalan|alamat|berdiri|didirikan|di(keluarkan|hisab|cetak|tetapkan|terbitkan|susun"
    r"|buat|perbarui)|oleh|sumber|printed|issued|source)\b.*"
)
_YEAR = r"(?<!\d)(?:19|20)\d\d(?!\d)"
_DAY = r"\b\d\d?(?:st|nd|rd|th)?"
_DATE = rf"(?:{_DAY}[ -]?)?{MONTH}\.?(?: {_DAY}\b)?(?:[ ,/'(-]*(?:(?:tahun|thn?)[ .:]*)?{_YEAR})?"
_UNTIL = r" ?(?:[-–—/&]|s[/.]?d\.?|dan|sampai|hingga|to) ?"
_DATES = re.compile(rf"(?:{_DAY}{_UNTIL}(?=\d))?{_DATE}(?:{_UNTIL}{_DATE})*")
_MONTH_LABEL = re.compile(
    r"\b(bulan( ke\W*\d\d?)?|bln|month( of)?|periode?|edisi|jad[uw]al( waktu)? sh?[oa]lat)\W*$"
)
_TIMETABLE = re.compile(r"\b(jad[uw]al|imsaki\w+|timetable|(waktu|prayer) (sh?[oa]lat|times))\b")
# All that a line may hold beside its month and still be only a title.
_PLAIN_WORD = re.compile(
    rf"{MONTH}|sd?|d|to|dan|{HIJRI_MONTH}|jad[uw]al|waktu|sh?[oa]ll?at|imsaki\w+|abadi|prayer|times"
    r"|timetable|for|untuk|tahun|thn?|year|masehi|wi(b|ta|t)|no|hari|tanggal|tgl|date"
)


class Rank(enum.IntEnum):
    """How surely a line speaks of the table below it. Weakest first."""

    SPENT = 0  # a passing date above an earlier table
    PASSING = 1  # Sleman, 25 Mei 2026
    GIVEN = 2  # on the command line
    EARLIER = 3  # the title of an earlier table, which holds until another comes
    NAMED = 4  # Masjid Al-Huda, Mei 2026
    STATED = 5  # Bulan Mei; Mei 2026; a sheet's name


@dataclass(frozen=True)
class Claim:
    """A month or a year that a line names; or several, as in `April - Mei`."""

    values: frozenset[int]
    rank: Rank
    place: str
    rival_place: str = ""  # of a line as strong that says otherwise

    @property
    def value(self) -> int | None:
        return min(self.values) if len(self.values) == 1 else None

    def settled(self) -> "Claim":
        rank = Rank.SPENT if self.rank <= Rank.PASSING else min(self.rank, Rank.EARLIER)
        return self if rank == self.rank else replace(self, rank=rank)


def _stronger(old: Claim | None, new: Claim | None) -> Claim | None:
    if not old or not new:
        return old or new
    if not old.value or not new.value:
        span, one = (new, old) if old.value else (old, new)
        # `Januari - Desember` gives way to any one month but a passing date's outside it.
        return one if one.rank > Rank.PASSING or one.values < span.values else span
    if new.rank != old.rank:
        return max(old, new, key=lambda claim: claim.rank)
    return old if new.values == old.values else replace(old, rival_place=new.place)


def _is_plain(text: str) -> bool:
    without_eras = re.sub(r"(?<=\d) ?[hm]\b", "", text)
    return all(map(_PLAIN_WORD.fullmatch, cells.words(without_eras)))


def _has_one_day(dates: str) -> bool:
    return len(re.findall(rf"{_DAY}(?!\d)", dates)) == 1


def _rank(found: re.Match[str]) -> Rank | None:
    """None for a month's word in a name: Masjid H. Agus Salim, SD 17 Agustus."""
    line, before = found.string, found.string[: found.start()]
    has_year = re.search(_YEAR, found[0])
    if _has_one_day(found[0]):
        lead = re.split(r"[,:(]", before)[-1]
        is_date = has_year or cells.WEEKDAY.search(lead) or _is_plain(lead)
        return Rank.PASSING if is_date else None
    if _MONTH_LABEL.search(before) or _is_plain(line):
        return Rank.STATED
    if not has_year:
        return None
    return Rank.STATED if _TIMETABLE.search(line) else Rank.NAMED


@dataclass(frozen=True)
class _Line:
    month: Claim | None
    year: Claim | None
    day: DateParts | None


def _plain_text(text: str) -> str:
    text = re.sub(r"[\s_]+", " ", folded(text[:300])).strip()
    return _ASIDE.sub("", cells.closed_up(text))


def _read(text: str, place: str) -> _Line:
    ranked = [(rank, found[0]) for found in _DATES.finditer(text) if (rank := _rank(found))]
    days = [cells.parse_date(dates) for rank, dates in ranked if rank == Rank.PASSING]
    top = max((rank for rank, _ in ranked), default=None)
    best = " ".join(dates for rank, dates in ranked if rank == top)
    months = frozenset(filter(None, map(cells.month_named, cells.words(best))))
    month = Claim(months, top, place) if top else None
    year = None
    if top and (years := re.findall(_YEAR, best)):
        year = Claim(frozenset(map(int, years)), top, place)
    elif years := re.findall(_YEAR, _DATES.sub("", text)):
        is_title = top or _is_plain(text) or _TIMETABLE.search(text)
        year = Claim(frozenset(map(int, years)), Rank.NAMED if is_title else Rank.PASSING, place)
    return _Line(month, year, days[0] if days else None)


def says_when(text: str) -> bool:
    """Whether the text names a month or a year."""
    line = _read(_plain_text(text), "")
    return bool(line.month or line.year)


def names_a_month(text: str) -> bool:
    return bool(_read(_plain_text(text), "").month)


@dataclass(frozen=True)
class Title:
    """All that has been said so far of the rows to come."""

    month: Claim | None = None
    year: Claim | None = None
    day: DateParts | None = None  # a whole date, for times that have none of their own
    hijri: HijriTitle | None = None

    @classmethod
    def given(cls, date: DateParts) -> "Title":
        month, year = (
            Claim(frozenset([value]), Rank.GIVEN, "--date") if value else None
            for value in (date.month, date.year)
        )
        return cls(month, year, date if date.day else None)

    @property
    def known(self) -> DateParts:
        month, year = (claim.value if claim else None for claim in (self.month, self.year))
        return DateParts(None, month, year)

    @property
    def one_day(self) -> DateParts | None:
        return self.day and replace(self.day, year=self.day.year or self.known.year)

    @property
    def month_is_in_passing(self) -> bool:
        return bool(self.month and self.month.rank <= Rank.PASSING)

    def settled(self) -> "Title":
        """Once rows have come under it, so that the next table's title replaces it."""
        month, year = (claim and claim.settled() for claim in (self.month, self.year))
        return (
            self
            if (month, year) == (self.month, self.year)
            else Title(month, year, self.day, self.hijri)
        )

    def with_line(self, text: str, place: str) -> "Title":
        text = _plain_text(text)
        line = _read(text, place)
        hijri = hijri_titles.after_line(self.hijri, text, place)
        month, year = _stronger(self.month, line.month), _stronger(self.year, line.year)
        if year and year.rival_place and year.rank == Rank.PASSING:  # times differ little by year
            year = line.year
        is_stale = self.day and line.month and self.day.month not in line.month.values
        return Title(month, year, line.day or (None if is_stale else self.day), hijri)

    def with_sheet_name(self, name: str) -> "Title":
        place = phrase("audit.sheet_name", name)
        title, month = self.with_line(name, place), _read(_plain_text(name), place).month
        # A number there, as in `05 Mei`, only puts the sheets in order.
        return replace(title, month=replace(month, rank=Rank.STATED)) if month else title

    def with_month(self, month: int, year: int | None) -> "Title":
        """A row's own month, which no title outranks."""
        own = Claim(frozenset([month]), Rank.EARLIER, "")
        return replace(self, month=own).with_year_cell(str(year))

    def with_month_cell(self, text: str) -> "Title":
        if re.fullmatch(r"\d\d?", text):
            return self.with_month(int(text), None)
        found = re.search(MONTH, _plain_text(text))
        month = cells.month_named(found[0]) if found else None
        return (self.with_month(month, None) if month else self).with_year_cell(text)

    def with_year_cell(self, text: str) -> "Title":
        found = re.search(_YEAR, text)
        if not found:
            return self
        return replace(self, year=Claim(frozenset([int(found[0])]), Rank.EARLIER, ""))

"""What one cell says: a prayer's name, a time, or all or part of a date."""

import datetime
import itertools
import re
from dataclasses import dataclass
from functools import lru_cache

from istiwa_tools.audit import spellings
from istiwa_tools.audit.spellings import folded

WEEKDAY = re.compile(spellings.WEEKDAY)
# A month that is cut short, as in 19-Jak-1445, is known by its year.
_HIJRI_DATE = re.compile(
    rf"\b\d\d?[ -](?:[a-z'’ʿ .-]+14\d\d\b|{spellings.HIJRI_MONTH})(?: 14\d\d)?( ?h\b)?"
)
# A heading that names a prayer but plainly holds something else.
_NOT_ITS_TIME = re.compile(
    spellings.SHARED["congregation"] + "|imam|mu.?ad?[zh]in|kh[ao]tib|petugas"
)
_LIMIT = re.compile(r"akhir|batas|sebelum|setelah|sesudah|ends?")
# What a heading adds to explain its own time: Imsak (Batas Sahur), Terbit/Akhir Subuh.
_EXPLANATION = re.compile(
    rf"\b(menit |mnt )?(({_LIMIT.pattern}) )+(waktu |makan )*"
    rf"(sahur|{'|'.join(spellings.TIMES.values())})\b"
)
_RANGE = r"(\d\d?) ?(?:-|–|s/?d\.?|s\.d\.?|to) ?(\d\d?)"
_TIME = re.compile(
    r"(?:(?:pukul|jam|pkl\.?) )?'?(\d\d?)(?: ?([:.,h]) ?(\d\d?)(?:[:.](\d\d)(?:\.\d+)?)?| ?(\d\d))?"
    r" ?(?:([ap])\.? ?m\.?)? ?(?:wi(?:b|ta|t)|pagi|siang|sore|malam)?(?:[-+]1)?\*?"
)
_SPREADSHEET_DAY_ZERO = datetime.date(1899, 12, 30)


def closed_up(text: str) -> str:
    """`s u b u h` as one word."""
    return re.sub(r"\b[a-z]( [a-z]\b){2,}", lambda run: run[0].replace(" ", ""), text)


def words(cell: str) -> list[str]:
    """Folded."""
    return re.findall(r"[a-z]+", re.sub(r"\bsun[ _-]+(?=rise)", "sun", closed_up(folded(cell))))


def says(cell: str, form: str) -> bool:
    return any(re.fullmatch(form, word) for word in words(cell[:200]))


def _times_among(said: list[str]) -> list[str]:
    if any(map(_NOT_ITS_TIME.fullmatch, said)):
        return []
    return [
        name for name, form in spellings.TIMES.items() if any(re.fullmatch(form, w) for w in said)
    ]


@lru_cache(4096)
def time_named(cell: str) -> str | None:
    """The time that a heading such as `Dzuhur (WIB)` names. An iqomah column names none."""
    said = words(cell[:60])
    if any(map(_LIMIT.fullmatch, said)):
        said = _EXPLANATION.sub("", " ".join(said)).split()
    if not 0 < len(said) <= 3 or any(map(_LIMIT.fullmatch, said)):
        return None
    names = _times_among(said)
    return names[0] if len(names) == 1 else None


def times_mentioned(cell: str) -> list[str]:
    """Every time that a heading might hold, however unclearly it says so."""
    said = ["imsak" if word == "sahur" else word for word in words(cell[:200])]
    return _times_among(said) if said else []


def has_digit(cell: str) -> bool:
    return any(character.isdigit() for character in cell)


def is_blank(cell: str) -> bool:
    return cell.lower().strip("-–—.:") in ("", "n/a", "na", "null", "none", "#n/a")


def is_ditto(cell: str) -> bool:
    return cell.lower().strip("-. ") in ('"', "''", "”", "“", "〃", ",,", "sda", "idem")


def is_weekday(cell: str) -> bool:
    return bool(WEEKDAY.match(folded(cell[:40])))


def is_hijri(cell: str) -> bool:
    return bool(_HIJRI_DATE.search(folded(cell[:80])))


@dataclass(frozen=True)
class TimeOfDay:
    minute: int
    either_half: bool  # 3:21 may be 15:21


def parse_time(cell: str) -> TimeOfDay | None:
    if re.fullmatch(r"0[.,]\d{3,}", cell):  # a spreadsheet's fraction of a day
        return TimeOfDay(round(float(cell.replace(",", ".")) * 1440), False)
    found = _TIME.fullmatch(cell.lower())
    if not found:
        return None
    hours, mark, minutes, seconds, packed, half = found.groups()
    # A spreadsheet takes 04.30 for a number, and saves it as 4.3.
    minutes = minutes.ljust(2, "0") if mark in (".", ",") else minutes or packed or "0"
    hour, minute = int(hours), int(minutes)
    if hour > 24 or minute > 59 or int(seconds or 0) > 59:
        return None
    if half and hour <= 12:
        hour = hour % 12 + 12 * (half == "p")
    return TimeOfDay(hour * 60 + minute + (int(seconds or 0) >= 30), not half and 0 < hour <= 12)


def is_clock_time(cell: str) -> bool:
    """A time with its minutes, which a day's number or a count is not."""
    return len(cell) > 2 and parse_time(cell) is not None


@dataclass(frozen=True)
class DateParts:
    """What is known of a date. `swappable` day and month were both numbers, read day first."""

    day: int | None = None
    month: int | None = None
    year: int | None = None
    last_day: int | None = None  # of a row such as 1–5
    swappable: bool = False
    stored: bool = False  # as a spreadsheet keeps a date, having chosen the order itself
    short_year: bool = False  # so that 26-01-02 may have its year first

    @property
    def middle_day(self) -> int:
        """A row for several days is most nearly right in their middle."""
        first = self.day or 0
        return (first + (self.last_day or first)) // 2


def month_named(word: str) -> int | None:
    return next(
        (at + 1 for at, form in enumerate(spellings.MONTHS) if re.fullmatch(form, word)), None
    )


def _year(text: str | None) -> int | None:
    return None if text is None else int(text) + 2000 * (len(text) == 2)


def parse_date(cell: str) -> DateParts | None:
    text = re.sub(r"(?<=\d)(st|nd|rd|th)\b|[t ]\d\d?:\d\d\S*( [ap]m)?$", "", folded(cell[:80]))
    text = WEEKDAY.sub("", _HIJRI_DATE.sub("", text)).strip(" ,./-–|()'")
    if found := re.fullmatch(r"((?:19|20)\d\d)([-/. ]?)(\d\d?)\2(\d\d?)", text):
        return DateParts(int(found[4]), int(found[3]), int(found[1]), stored=True)
    if found := re.fullmatch(r"([3-7]\d{4})(?:[.,]0+)?", text):
        date = _SPREADSHEET_DAY_ZERO + datetime.timedelta(int(found[1]))
        return DateParts(date.day, date.month, date.year, stored=True)
    if found := re.fullmatch(r"(\d\d?)(?:[.,]0)?", text):
        return DateParts(int(found[1]))
    if found := re.fullmatch(r"(\d\d?) ?([-/. ]) ?(\d\d?)(?: ?\2 ?(\d{4}|\d\d))?", text):
        is_short = len(found[4] or "") == 2
        return DateParts(
            int(found[1]), int(found[3]), _year(found[4]), swappable=True, short_year=is_short
        )
    said = words(re.sub(r"s[/.]?d|\bto\b", "", text))
    month = month_named(said[0]) if len(said) == 1 else None
    if not month:
        return None
    if found := re.fullmatch(_RANGE + r" [a-z]+\.?(?: (\d{4}))?", text):
        return DateParts(int(found[1]), month, _year(found[3]), int(found[2]))
    match re.findall(r"\d+", text):
        case []:
            return DateParts(month=month)
        case [year] if len(year) == 4:
            return DateParts(month=month, year=int(year))
        case [day]:
            return DateParts(int(day), month)
        case [year, day] if len(year) == 4:
            return DateParts(int(day), month, int(year))
        case [day, year] if len(year) in (2, 4):
            return DateParts(int(day), month, _year(year), short_year=len(year) == 2)
    return None


def parse_day_range(cell: str) -> DateParts | None:
    """`1-5` or `1 s/d 5`, which under a month's heading is five days and not 1 May."""
    found = re.fullmatch(_RANGE, cell.lower())
    if found and int(found[1]) <= int(found[2]):
        return DateParts(int(found[1]), last_day=int(found[2]))
    return None


def are_hyphenated_dates(column: list[str]) -> bool:
    """Whether cells like `01-05`, `02-05` are dates. Ranges in turn share no number."""
    found = (re.fullmatch(r"(\d\d?) ?[-–] ?(\d\d?)", cell) for cell in column)
    pairs = [(int(pair[1]), int(pair[2])) for pair in found if pair]
    no_ranges = [
        one[0] == next_one[0] or one[1] == next_one[1] or one[0] > one[1]
        for one, next_one in itertools.pairwise(pairs)
        if one != next_one
    ]
    return 2 * sum(no_ranges) > len(no_ranges)

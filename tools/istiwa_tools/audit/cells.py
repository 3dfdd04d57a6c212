"""What one cell says: a prayer's name, a time, or all or part of a date."""

import datetime
import itertools
import re
from dataclasses import dataclass

_SPELLINGS = {
    "imsak": "ims[ay]+[kq]",
    "subuh": "sh?[uo]bu?h|shubu|fa[jd]+[ae]?r",
    "terbit": "terbi?t|sunrise|s[yh]?[ou]+r[ou]+[qk]|thulu",
    "dhuha": "d[hl]?uhaa?",
    "zuhur": "(dz|dh|dl|zh|th|[dzl])[uo]h+[uo]?r|noon",
    "asar": "as[hy]?a?r",
    "maghrib": "magh?ri?b|mahgrib|berbuka|iftar",
    "isya": "is[yh]?aa?k?",
}
_MONTHS = (
    "jan(uar[iy])?",
    "[fp]eb(ruar[iy])?",
    "mar(e?t|ch)?|mrt",
    "apr(il)?",
    "mei|may",
    "jun[ie]?",
    "jul[iy]?",
    "agu(s|stus)?|ags?t?|aug(ust)?",
    "sept?(ember)?",
    "o[kc]t(ober)?",
    "no[vp](ember)?",
    "de[sc](ember)?",
)
MONTH = "(?<![a-z])(?:" + "|".join(_MONTHS).replace("(", "(?:") + ")(?![a-z])"
WEEKDAY = re.compile(
    r"\b(senin|selasa|rabu|kamis|jum.?at|sabtu|ahad|minggu|legi|pahing|pon|wage|kliwon"
    r"|sen|sel|rab|kam|jum|sab|min|(mon|tues?|wed(nes)?|thu(rs?)?|fri|sat(ur)?|sun)(day)?"
    r"|tgl|tanggal|m)\b"
)
_HIJRI_DATE = re.compile(
    r"\b\d\d? (muh|sh?afar|rabi|jumad|rajab|s[yh]a.?ban|r[ao]m[ao]d|s[yh]aw|d[zh]ul|zul)"
    r"[a-z'’ .]*(14\d\d)?( ?h\b)?"
)
# A heading that names a prayer but plainly holds something else.
_NOT_ITS_TIME = re.compile(r"i[qk].*|jama.*|imam|mu.?ad?[zh]in|kh[ao]tib|petugas")
_LIMIT = re.compile(r"akhir|batas|sebelum|setelah|sesudah")
# What a heading adds to explain its own time: Imsak (Batas Sahur), Terbit/Akhir Subuh.
_EXPLANATION = re.compile(
    rf"\b(menit |mnt )?(({_LIMIT.pattern}) )+(waktu |makan )*"
    rf"(sahur|{'|'.join(_SPELLINGS.values())})\b"
)
_RANGE = r"(\d\d?) ?(?:-|–|s/?d\.?|s\.d\.?|to) ?(\d\d?)"
_TIME = re.compile(
    r"(?:(?:pukul|jam|pkl\.?) )?'?(\d\d?)(?: ?([:.,h]) ?(\d\d?)(?:[:.](\d\d)(?:\.\d+)?)?|(\d\d))?"
    r" ?(?:([ap])\.? ?m\.?)? ?(?:wi(?:b|ta|t)|pagi|siang|sore|malam)?(?:[-+]1)?\*?"
)
_SPREADSHEET_DAY_ZERO = datetime.date(1899, 12, 30)


def closed_up(text: str) -> str:
    """`s u b u h` as one word."""
    return re.sub(r"\b[a-z]( [a-z]\b){2,}", lambda run: run[0].replace(" ", ""), text)


def words(cell: str) -> list[str]:
    """In lower case."""
    return re.findall(r"[a-z]+", closed_up(cell.lower()))


def _times_among(said: list[str]) -> list[str]:
    if any(map(_NOT_ITS_TIME.fullmatch, said)):
        return []
    return [name for name, form in _SPELLINGS.items() if any(re.fullmatch(form, w) for w in said)]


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


def is_hijri(cell: str) -> bool:
    return bool(_HIJRI_DATE.search(cell[:80].lower()))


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
    return TimeOfDay(hour * 60 + minute + (int(seconds or 0) >= 30), not half and hour <= 12)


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

    @property
    def middle_day(self) -> int:
        """A row for several days is most nearly right in their middle."""
        first = self.day or 0
        return (first + (self.last_day or first)) // 2


def month_named(word: str) -> int | None:
    return next((at + 1 for at, form in enumerate(_MONTHS) if re.fullmatch(form, word)), None)


def _year(text: str | None) -> int | None:
    return None if text is None else int(text) + 2000 * (len(text) == 2)


def parse_date(cell: str) -> DateParts | None:
    text = re.sub(r"(?<=\d)(st|nd|rd|th)\b|[t ]\d\d?:\d\d\S*( [ap]m)?$", "", cell[:80].lower())
    text = WEEKDAY.sub("", _HIJRI_DATE.sub("", text)).strip(" ,./-–|()'")
    if found := re.fullmatch(r"((?:19|20)\d\d)([-/. ]?)(\d\d?)\2(\d\d?)", text):
        return DateParts(int(found[4]), int(found[3]), int(found[1]), stored=True)
    if found := re.fullmatch(r"([3-7]\d{4})(?:[.,]0+)?", text):
        date = _SPREADSHEET_DAY_ZERO + datetime.timedelta(int(found[1]))
        return DateParts(date.day, date.month, date.year, stored=True)
    if found := re.fullmatch(r"(\d\d?)(?:[.,]0)?", text):
        return DateParts(int(found[1]))
    if found := re.fullmatch(r"(\d\d?) ?([-/. ]) ?(\d\d?)(?: ?\2 ?(\d{4}|\d\d))?", text):
        return DateParts(int(found[1]), int(found[3]), _year(found[4]), swappable=True)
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
            return DateParts(int(day), month, _year(year))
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

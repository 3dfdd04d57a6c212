"""What one cell says: a prayer's name, a time, or all or part of a date."""

import datetime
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
_WEEKDAY = re.compile(
    r"\b(senin|selasa|rabu|kamis|jum.?at|sabtu|ahad|minggu|legi|pahing|pon|wage|kliwon"
    r"|sen|sel|rab|kam|jum|sab|min|(mon|tues?|wed(nes)?|thu(rs?)?|fri|sat(ur)?|sun)(day)?"
    r"|tgl|tanggal|m)\b"
)
_HIJRI_DATE = re.compile(
    r"\b\d\d? (muh|sh?afar|rabi|jumad|rajab|s[yh]a.?ban|r[ao]m[ao]d|s[yh]aw|d[zh]ul|zul)"
    r"[a-z'’ .]*(14\d\d)?( ?h\b)?"
)
# A heading that names a prayer but holds something else.
_NOT_ITS_TIME = re.compile(r"i[qk].*|jama.*|imam|mu.?ad?[zh]in|kh[ao]tib|petugas|akhir|batas")
# A title line whose date isn't the table's: Jl. 17 Agustus, or the day it was signed.
_ASIDE = re.compile(
    r"\b(jl|jln|jalan|alamat|berdiri|didirikan|di(keluarkan|hisab|cetak|tetapkan|terbitkan|susun"
    r"|buat|perbarui)|oleh|sumber|printed|issued|source)\b.*"
)
_RANGE = r"(\d\d?) ?(?:-|–|s/?d\.?|s\.d\.?|to) ?(\d\d?)"
_TIME = re.compile(
    r"(?:(?:pukul|jam|pkl\.?) )?'?(\d\d?)(?: ?([:.,h]) ?(\d\d?)(?:[:.](\d\d)(?:\.\d+)?)?|(\d\d))?"
    r" ?(?:([ap])\.? ?m\.?)? ?(?:wi(?:b|ta|t)|pagi|siang|sore|malam)?(?:[-+]1)?\*?"
)
_SPREADSHEET_DAY_ZERO = datetime.date(1899, 12, 30)


def words(cell: str) -> list[str]:
    """In lower case, with `S U B U H` closed up."""
    text = re.sub(r"\b[a-z]( [a-z]\b){2,}", lambda run: run[0].replace(" ", ""), cell.lower())
    return re.findall(r"[a-z]+", text)


def time_named(cell: str) -> str | None:
    """The time that a heading such as `Dzuhur (WIB)` names. An iqomah column names none."""
    said = words(cell[:60])
    if len(said) > 3 or any(map(_NOT_ITS_TIME.fullmatch, said)):
        return None
    names = {name for name, form in _SPELLINGS.items() for w in said if re.fullmatch(form, w)}
    return names.pop() if len(names) == 1 else None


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


@dataclass(frozen=True)
class DateParts:
    """What is known of a date. `swappable` day and month were both numbers, read day first."""

    day: int | None = None
    month: int | None = None
    year: int | None = None
    last_day: int | None = None  # of a row such as 1–5
    swappable: bool = False


def _month_named(word: str) -> int | None:
    return next((at + 1 for at, form in enumerate(_MONTHS) if re.fullmatch(form, word)), None)


def _year(text: str | None) -> int | None:
    return None if text is None else int(text) + 2000 * (len(text) == 2)


def parse_date(cell: str) -> DateParts | None:
    text = re.sub(r"(?<=\d)(st|nd|rd|th)\b|[t ]\d\d?:\d\d\S*( [ap]m)?$", "", cell[:80].lower())
    text = _WEEKDAY.sub("", _HIJRI_DATE.sub("", text)).strip(" ,./-–|()'")
    if found := re.fullmatch(r"((?:19|20)\d\d)([-/. ]?)(\d\d?)\2(\d\d?)", text):
        return DateParts(int(found[4]), int(found[3]), int(found[1]))
    if found := re.fullmatch(r"([3-7]\d{4})(?:[.,]0+)?", text):
        date = _SPREADSHEET_DAY_ZERO + datetime.timedelta(int(found[1]))
        return DateParts(date.day, date.month, date.year)
    if found := re.fullmatch(r"(\d\d?)(?:[.,]0)?", text):
        return DateParts(int(found[1]))
    if found := re.fullmatch(r"(\d\d?) ?([-/. ]) ?(\d\d?)(?: ?\2 ?(\d{4}|\d\d))?", text):
        return DateParts(int(found[1]), int(found[3]), _year(found[4]), swappable=True)
    said = words(re.sub(r"s[/.]?d|\bto\b", "", text))
    month = _month_named(said[0]) if len(said) == 1 else None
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


def parse_title(text: str) -> DateParts | None:
    """The month and year in a line such as `Jadwal Sholat Bulan Mei 2021`."""
    text = _ASIDE.sub("", text[:300].lower())
    months = {month for word in words(text) if (month := _month_named(word))}
    years = set(re.findall(r"\b(?:19|20)\d\d\b", text))
    if not months and not years:
        return None
    dated = re.search(r"\b(\d\d?) ([a-z]+)", text)
    return DateParts(
        int(dated[1]) if dated and _month_named(dated[2]) else None,
        months.pop() if len(months) == 1 else None,
        int(years.pop()) if len(years) == 1 else None,
    )

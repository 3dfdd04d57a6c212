"""The Hijri month in a table's titles, and the date on which they say it starts."""

import re
from dataclasses import dataclass, replace

from istiwa_tools.audit import cells
from istiwa_tools.audit.cells import DateParts
from istiwa_tools.audit.spellings import HIJRI_MONTH, HIJRI_MONTHS, MONTH, WEEKDAY

_RAMADAN = 9
_HIJRI_DATE = rf"\b(?P<day>\d\d?) (?P<month>{HIJRI_MONTH})(?: 1\d{{3}})?(?: ?h\b)?"
_GREGORIAN_DATE = (
    rf"(?P<date>\b\d\d?[ -]{MONTH}(?:[ -]\d{{4}})?|\b\d\d?[-/.]\d\d?[-/.]\d{{4}}"
    r"|\d{4}-\d\d-\d\d)"
)
_IS = rf"(?:[ =:/(),.]|jatuh|pada|bertepatan|dengan|hari|adalah|{WEEKDAY})+"
_SAME_DAY = (
    re.compile(_HIJRI_DATE + _IS + _GREGORIAN_DATE),
    re.compile(_GREGORIAN_DATE + _IS + _HIJRI_DATE),
)


@dataclass(frozen=True)
class HijriStart:
    """`1 Ramadhan = 12 Maret 2024`."""

    day: int
    date: DateParts
    place: str


@dataclass(frozen=True)
class HijriTitle:
    month: int
    place: str
    year: int | None = None
    start: HijriStart | None = None


def _month(name: str) -> int:
    return next(at + 1 for at, form in enumerate(HIJRI_MONTHS) if re.fullmatch(form, name))


def after_line(old: HijriTitle | None, text: str, place: str) -> HijriTitle | None:
    """The month whose days the table might count, once the lower-case `text` is read too."""
    for found in filter(None, (form.search(text) for form in _SAME_DAY)):
        month, date = _month(found["month"]), cells.parse_date(found["date"])
        if old and old.month != month:  # such as the day of Idul Fitri
            return old
        if date:
            return replace(
                old or HijriTitle(month, place), start=HijriStart(int(found["day"]), date, place)
            )
    months = set(map(_month, re.findall(HIJRI_MONTH, text)))
    if len(months) > 1:  # a Gregorian month's two
        return old
    years = re.findall(r"\b1[345]\d\d(?!\d)", text)
    year = int(years[0]) if years else None
    if not months:
        return old or (HijriTitle(_RAMADAN, place, year) if "imsaki" in text else None)
    month = months.pop()
    is_title = year or re.search(rf"(bulan|^) ?{HIJRI_MONTH}", text)
    is_a_day = re.search(_HIJRI_DATE, text)
    if old and (old.month == month or is_a_day or not is_title):
        return old
    return HijriTitle(month, place, year)

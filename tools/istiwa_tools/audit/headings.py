"""What a row of headings says of the columns under it."""

import re

from istiwa import BadInput
from istiwa_tools.audit import cells, titles
from istiwa_tools.audit.sheets import cell_at
from istiwa_tools.audit.spellings import SHARED, folded
from istiwa_tools.phrases import phrase, time_name

# What a column holds, by a word of its heading; the first that fits wins.
_ROLES = (
    ("hijri", SHARED["hijri"]),
    ("other", r"iq\w+|note|catatan|ket\w*"),
    ("number", SHARED["number"]),
    ("gregorian", SHARED["gregorian"]),
    ("date", SHARED["date"]),
    ("month", SHARED["month"]),
    ("year", SHARED["year"]),
    ("latitude", r"lintang|lat|latitude?|enlem"),
    ("longitude", r"bujur|lon|lng|long|longitude?|boylam"),
    ("point", r"koordinat|coordinates?"),
    ("zone", r"tz|timezone"),
    ("group", r"ma?sjid|mosque|mush?[oa]ll?a|source|sumber|place|lokasi|kota"),
    ("date", SHARED["day"]),
)
DATE_ROLES = ("date", "gregorian")
SITE_ROLES = ("latitude", "longitude", "point", "zone")
_KIND_OF_TIME = "|".join(
    (SHARED["congregation"], SHARED["start"], "mithl|s[hy]af+i+e?|standard|hanafi")
)


def role(heading: str, below: str = "") -> str:
    """`below` is the heading's second row."""
    if cells.says(below, SHARED["gregorian"]):  # under one heading for both calendars
        return "gregorian"
    heading = f"{heading} {below}"
    if cells.words(heading) in (["zona", "waktu"], ["time", "zone"]):
        return "zone"
    fits = (name for name, form in _ROLES if cells.says(heading, form))
    return next(fits, "other" if cells.words(heading) and not titles.says_when(heading) else "date")


def joined(row: list[str], above: list[str], below: list[str]) -> list[str]:
    """Each heading with what the rows next to it add: `Fajr` over `Begins` and `Jama'ah`."""
    whole, over, own = [], "", ""
    for at in range(max(len(row), len(below))):
        over, under = cell_at(above, at) or over, cell_at(below, at)
        own = cell_at(row, at) or own
        text = f"{own} {under}" if cells.says(under, _KIND_OF_TIME) else cell_at(row, at)
        if len(cells.words(over)) <= 3 and cells.says(over, SHARED["congregation"]):
            text = f"{text} jamaah"
        whole.append(text)
    return whole


def _school(heading: str) -> str | None:
    """Whose asar `asr_mithl_2` or `Asr (Shafi'i)` is."""
    said = re.findall(r"[a-z]+|\d\w*", folded(heading))
    schools = SHARED["asar"].items()
    return next((name for name, form in schools if any(re.fullmatch(form, w) for w in said)), None)


def time_columns(row: list[str], place: str, asar: str) -> list[dict[int, str]]:
    """The headings' times by column, starting afresh where they repeat.

    Where asar has a column for each school, that of `asar` is taken.
    """
    named = {at: name for at, heading in enumerate(row) if (name := cells.time_named(heading))}
    schools = {at: _school(row[at]) for at, name in named.items() if name == "asar"}
    if len(set(schools.values())) > 1:
        unmarked = "hanafi" if "syafii" in schools.values() else "syafii"
        for at, school in schools.items():
            if (school or unmarked) != asar:
                del named[at]
    groups: list[dict[int, str]] = [{}]
    for column, name in named.items():
        names = list(groups[-1].values())
        if name in names:
            if len(names) < 2 or name != names[0]:
                raise BadInput(phrase("audit.two_columns", place, time_name(name)))
            groups.append({})
        groups[-1][column] = name
    return groups


def is_heading(row: list[str]) -> bool:
    names = sum(bool(cells.time_named(text)) for text in row)
    if not names or any(map(cells.parse_time, row)):
        return False
    return names > 1 or any(text and role(text) in DATE_ROLES for text in row)

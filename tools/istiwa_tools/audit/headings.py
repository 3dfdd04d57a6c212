"""What a row of headings says of the columns under it."""

import re

from istiwa import BadInput
from istiwa_tools.audit import cells, titles

# What a column holds, by a word of its heading; the first that fits wins.
_ROLES = (
    ("hijri", r"hijri\w*|h|r[ao]m[ao]d\w+|puasa"),
    ("other", r"no|nomor|iq\w+|note|catatan|ket\w*"),
    ("gregorian", r"masehi"),
    ("date", r"tanggal|tgl|date|m"),
    ("month", r"bulan|bln|month"),
    ("year", r"tahun|thn|year"),
    ("group", r"ma?sjid|mosque|mush?[oa]ll?a|source|sumber|place|lokasi|kota"),
    ("date", r"hari|day"),
)
DATE_ROLES = ("date", "gregorian")


def role(heading: str, below: str = "") -> str:
    """`below` is the heading's second row."""
    if cells.words(below) == ["masehi"]:  # under one heading for both calendars
        return "gregorian"
    heading = f"{heading} {below}"
    said = cells.words(heading)
    fits = (name for name, form in _ROLES if any(re.fullmatch(form, word) for word in said))
    return next(fits, "other" if said and not titles.says_when(heading) else "date")


def time_columns(row: list[str], place: str) -> list[dict[int, str]]:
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


def is_heading(row: list[str]) -> bool:
    names = sum(bool(cells.time_named(text)) for text in row)
    if not names or any(map(cells.parse_time, row)):
        return False
    return names > 1 or any(text and role(text) in DATE_ROLES for text in row)

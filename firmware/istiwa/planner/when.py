"""The days on which a text shows: an announcement, a cash report, or a row of feasts.txt."""

from istiwa import const
from istiwa.hisab.civil import day_number, weekday

if False:  # types only
    from typing import Any

_LAST_DAY = const(36525)  # in 2100


def span(entry: "dict[str, Any]") -> "list[int]":
    """Its first and last day, and the minutes at which it starts and ends."""
    values = [0, _LAST_DAY, 0, 1440]
    for at, key in enumerate(("from", "until", "from_time", "until_time")):
        if text := entry.get(key):
            if at < 2:
                values[at] = day_number(*[int(part) for part in text.split("-")])
            else:
                values[at] = int(text[:2]) * 60 + int(text[3:])
    return values


def holds(entry: "dict[str, Any]", day: int, hijri: int) -> bool:
    """Whether all its other rules do. `hijri` is a date as the almanac packs it."""
    month, date = hijri >> 5 & 15, hijri & 31
    return bool(
        (entry.get("hijri_month") or month) == month
        and (entry.get("hijri_from") or 1) <= date <= (entry.get("hijri_until") or 30)
        and weekday(day) in (entry.get("weekdays") or range(7))
        and day % 5 in (entry.get("pasaran") or range(5))
    )

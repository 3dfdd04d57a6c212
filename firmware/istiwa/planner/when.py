"""The days on which a text shows: an announcement, a cash report, or a row of feasts.txt."""

from istiwa.hisab.civil import day_number, weekday

if False:  # types only
    from typing import Any


def span(entry: "dict[str, Any]") -> "list[int]":
    """Its first and last day, and the minutes at which it starts and ends."""
    values = []
    for key, value in ("from", "2000-01-01"), ("until", "2100-01-01"):
        values.append(day_number(*[int(part) for part in (entry.get(key) or value).split("-")]))
    for key, value in ("from_time", "00:00"), ("until_time", "24:00"):
        text = entry.get(key) or value
        values.append(int(text[:2]) * 60 + int(text[3:]))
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

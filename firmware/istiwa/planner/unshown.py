"""Texts that are accepted but will never show, so that a person is told."""

from istiwa import const
from istiwa.hisab.civil import weekday
from istiwa.hisab.hijri import Hijri
from istiwa.planner.when import holds, span

if False:  # types only
    from collections.abc import Generator
    from typing import Any

_YEAR_DAYS = const(366)
_MOST = const(10)  # remarks on one list; the last takes in any more


def _find(
    entry: "dict[str, Any]", hijri: Hijri, first: int, last: int
) -> "Generator[None, None, bool]":
    year, month, _ = hijri.date(first)
    index, start = 12 * year + month - 1, 0
    while start <= last + 1:
        yield
        start, month = hijri.start(index), index % 12 + 1
        index += 1
        for date in (
            range(hijri.start(index) - start) if entry.get("hijri_month", month) == month else ()
        ):
            for day in start + date - 1, start + date:  # a Hijri date has the evening before it
                if first <= day <= last and holds(entry, day, month << 5 | date + 1):
                    return True
    return False


def _text(
    settings: "dict[str, Any]", entry: "dict[str, Any]", hijri: Hijri, minute: int
) -> "Generator[None, None, Any]":
    """`minute` is the local time since 2000, or 0 if it is unknown."""
    first, last, start, end = span(entry)
    if last * 1440 + (end if entry.get("urgent") else 1440) <= minute:
        return "expired", "has expired", entry["until"]
    first = max(first, minute // 1440)
    if not (yield from _find(entry, hijri, first, min(last, first + _YEAR_DAYS))) and first:
        return "never_shown", "has no day left, within a year, on which all its rules hold"
    if settings["sleep_from"] and not entry.get("urgent"):
        _, _, dark, light = span(
            {"from_time": settings["sleep_from"], "until_time": settings["sleep_until"]}
        )
        if (start - dark) % 1440 + (end - start - 1) % 1440 < (light - dark) % 1440:
            return "asleep", "has only hours in which the panel sleeps"


def _row(key: str, text: str, hijri: Hijri, before: list[str]) -> "Any":
    if text in before:
        return (
            "repeated_row",
            "is for the same days as an earlier row, which wins",
            before.index(text) + 1,
        )
    if len(text) == 10:
        day = span({"from": text})[0]
        if key == "officers" and weekday(day) != 4:
            return "not_a_friday", "is not a Friday", text
        if key != "officers" and hijri.date(day + 1)[1] != 9:
            return "not_tarawih", "is not the date of an evening of tarawih", text
    elif text and {other.isdigit() for other in before if 0 < len(other) < 10} == {
        not text.isdigit()
    }:
        name = "a pasaran wins over a week" if key == "officers" else "a night wins over a weekday"
        return "overlapping_" + key, "may fall on the same day as an earlier row: " + name


def steps(
    settings: "dict[str, Any]", keys: list[str], minute: int
) -> "Generator[None, None, list[Any]]":
    """Each is a field, a code, a message and any values. `minute` is as in `_text`."""
    found: list[Any] = []
    hijri = Hijri(settings)
    for key in "announcements", "cash", "officers", "tarawih_officers":
        before: list[str] = []
        count = 0
        for at, entry in enumerate(settings[key]) if key in keys else ():
            yield
            if type(entry) is list:
                remark = _row(key, entry[0], hijri, before)
                before.append(entry[0])
            else:
                entry = {name: entry[name] for name in entry if name != "text"}
                remark = yield from _text(settings, entry, hijri, minute)
            if remark:
                count += 1
                if count <= _MOST:
                    found.append((key + "." + str(at),) + remark)
        if count > _MOST:
            found.append((key, "more_remarks", "has more such entries", count - _MOST))
        if before and all(len(text) == 10 for text in before):
            if span({"from": max(before)})[0] < minute // 1440:
                found.append((key, "expired", "has only dates that have passed", max(before)))
    return found

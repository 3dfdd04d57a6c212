"""Writes every round of pages into the plan, and lists where, for the cues to point at."""

from array import array

from istiwa.hisab import TIMES
from istiwa.hisab.civil import civil_date
from istiwa.planner import idle
from istiwa.planner.days import Day, Days
from istiwa.planner.words import Words, hours, shown_time, turns

if False:  # types only
    from collections.abc import Callable, Generator
    from typing import Any


def _rows(word: Words, days: Days, day: Day) -> "Generator[None, None, str]":
    """The times and their names, as `View.day` gives them."""
    times, names = [], []
    for at, name in enumerate(TIMES):
        if at == 4:
            yield
        kept = at or day.utc_s(name) != day.utc_s("subuh")
        text = "~" * (day.estimated >> at & 1) + shown_time(days, day.utc_s(name))
        times.append(text if kept else "")
        names.append("\v".join(word("jumat" if name == "zuhur" and day.jumat else name)))
    return "\t".join(times + names)


def _text(texts: "dict[str, Any]", key: str, days: Days, day: Day, index: int) -> str:
    """A line for what another stage wrote of the half day `index`, if anything."""
    values = texts.get(key, 0)
    address, name = values if type(values) is int else values[index], ""
    if not address:
        return ""
    if key.endswith("officers"):
        # Friday's show until the khutbah, and tarawih's from asar until isya is prayed.
        values = [day.utc_s("asar"), days.iqomah_s(day.day * 5 + 4)]
        if key == "officers":
            values = [day.utc_s("maghrib"), 0] if index % 2 else [0, day.utc_s("zuhur")]
        start, end = [value and days.local_s(value) // 60 - day.day * 1440 for value in values]
        name = hours(start, end or 1440)
    return turns([address], name)


def steps(
    settings: "dict[str, Any]",
    almanac: "Any",
    words: list[bytes],
    write: "Callable[[str], int]",
    first: "tuple[int, int, int]",
    texts: "dict[str, Any]",
    wanted: range,
) -> "Generator[None, None, array[int]]":
    """Nine records for each local day. By day and by night: its idle pages before the next
    prayer's, those after it, and its dates. Then its rows; and by day and by night, what a
    countdown takes turns with. `first` is from scenes.py, and `texts` from wording.py.
    """
    days, word, pages = Days(settings, almanac), Words(words), array("H")
    names, before = settings["pages"], [("", 0)] * 3
    # Far to the east, the first local day is over before the first in UTC begins.
    late = len(wanted) > 2 and days.zone.standard_s >= 5 * 3600
    for number in wanted[late:]:
        yield
        day, values, times = days.get(number), [0] * 9, ""
        for start in (0, 4) * ("times" in names):
            times += idle.times(word, days, day, start)
            yield
        times = idle.table(word, days, day) + turns([write(times)] if times else ())
        for evening in (False, True):
            index = 2 * (number - wanted[0]) + evening
            urgent, notices = _text(texts, "urgent", days, day, index), turns(first[1:2])
            parts, at = [_text(texts, "qibla", days, day, index) + turns(first[:1]), "", urgent], 0
            if urgent:
                parts[0] += notices + urgent
                notices = ""
            notices += turns(first[2:])
            for name in names:
                if name in texts or name in ("date", "hijri"):  # the rest take no time
                    yield
                if name == "next":
                    at = 1
                parts[at] += (
                    times if name == "times" else idle.lines(name, word, days, day, evening)
                )
                text = _text(texts, name, days, day, index)
                parts[at] += text + notices
                parts[2] += text * name.endswith("officers")
                notices = ""
            parts[at] += times * ("times" not in names) + _text(texts, "notice", days, day, index)
            parts[2] += _text(texts, "count", days, day, index)
            for at, text in enumerate(parts):
                if text != before[at][0]:
                    yield
                    before[at] = text, write(text)
                values[(0, 2, 7)[at] + evening] = before[at][1]
            values[4 + evening] = write(
                ("\t{}" * 6).format(*civil_date(number) + day.hijri[evening])
            )
        values[6] = write((yield from _rows(word, days, day)))
        pages.extend(array("H", values * (1 + (late and not pages))))
    return pages

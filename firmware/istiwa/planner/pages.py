"""Writes every round of pages into the plan, and lists where, for the cues to point at."""

from array import array

from istiwa import const
from istiwa.hisab import TIMES
from istiwa.hisab.civil import civil_date, weekday
from istiwa.planner import idle
from istiwa.planner.days import Day, Days, iso_date
from istiwa.planner.words import Words, turns

if False:  # types only
    from collections.abc import Callable, Generator
    from typing import Any

# Announcements wait for the next round after this many characters, so the times come round again.
_CHARACTERS_A_ROUND = const(200)


def _rows(word: Words, days: Days, day: Day) -> "Generator[None, None, str]":
    """The times and their names, as `View.day` gives them."""
    times, names = [], []
    for at, name in enumerate(TIMES):
        if at == 4:
            yield
        kept = at or day.utc_s(name) != day.utc_s("subuh")
        times.append("~" * (day.estimated >> at & 1) + days.time(day.utc_s(name)) if kept else "")
        names.append("\v".join(word("jumat" if name == "zuhur" and day.jumat else name)))
    return "\t".join(times + names)


def steps(
    settings: "dict[str, Any]",
    almanac: "Any",
    words: list[bytes],
    write: "Callable[[str], int]",
    first: int,
    messages: "list[Any]",
    wanted: range,
) -> "Generator[None, None, array[int]]":
    """Seven records for each local day: its pages by day and by night; its messages, for the idle
    time and for a countdown; its dates by day and by night; and its rows. `first` is the record
    that each idle round starts with.
    """
    days, word, pages = Days(settings, almanac), Words(words), array("H")
    before = None
    for day in wanted:
        for evening in (False, True):
            text = turns([first])
            for lines in idle.PAGES:
                yield
                text += lines(word, days, days.get(day), evening)
            pages.append(write(text))
        yield
        today = iso_date(day)
        shown = [
            entry
            for entry in messages[1:]
            if (entry[2] or today) <= today <= (entry[3] or today) and entry[4] >> weekday(day) & 1
        ]
        if shown != before:
            before, rounds, length = shown, [], _CHARACTERS_A_ROUND
            for entry in shown:
                if length >= _CHARACTERS_A_ROUND:
                    rounds.append("")
                    length = 0
                rounds[-1] += turns(entry[:1])
                length += entry[1]
            said = [write(turns(messages[0]) + turns([write(text) for text in rounds]))]
            said.append(write(turns([entry[0] for entry in shown])))
        pages.extend(array("H", said))
        yield
        for date in days.get(day).hijri:
            pages.append(write(("\t{}" * 6).format(*civil_date(day) + date)))
        pages.append(write((yield from _rows(word, days, days.get(day)))))
    return pages

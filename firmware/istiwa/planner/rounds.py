"""Shares announcements or cash reports out among the half days, and among the rounds of each."""

from array import array

from istiwa import const
from istiwa.planner.when import holds, span
from istiwa.planner.words import hours, page, turns

if False:  # types only
    from collections.abc import Callable, Generator
    from typing import Any

# Announcements wait for the next round after this many characters, so the times come round again.
_CHARACTERS_A_ROUND = const(200)


def lines(
    shown: int, records: "Any", minutes: "Any", before: int, write: "Callable[[str], int]"
) -> "Generator[None, None, tuple[str, str]]":
    """For the idle time and for a countdown. Those with the same hours take turns.

    `shown` has a bit for each. `before` asks for what is left of yesterday's after midnight.
    """
    text = short = ""
    while shown:
        yield
        name, length = None, _CHARACTERS_A_ROUND
        found: list[list[int]] = []
        for at in range(0, len(records), 2):
            if shown >> at // 2 & 1:
                start, end = minutes[at], minutes[at + 1]
                own = hours(0, end) if before else hours(start, end if start < end else 1440)
                if name in (None, own):
                    name = own
                    shown ^= 1 << at // 2
                    if length >= _CHARACTERS_A_ROUND:
                        found.append([])
                        length = 0
                    found[-1].append(records[at])
                    length += records[at + 1]
        short += turns([at for part in found for at in part], name or "")
        values = []
        for part in found:
            yield
            values.append(write("".join([turns([at]) for at in part])) if part[1:] else part[0])
        text += turns(values, name or "")
    return text, short


def steps(
    items: "Any", records: "Any", almanac: "Any", write: "Callable[[str], int]", wanted: range
) -> "Generator[None, None, list[array[int]]]":
    """A record for each half day: for the idle time, for a countdown, and of what is urgent.

    `records` has each item's record and length.
    """
    count, minutes, urgent, late = 2 * len(wanted), array("H"), [], 0
    shown = array("i", bytes(4 * count + 4))  # a bit for each item; last, the evening before
    for at, entry in enumerate(items):
        first, last, start, end = span(entry)
        minutes.extend(array("H", (start, end)))
        for index in range(-1, count) if records[2 * at] else ():
            if index & 15 == 15:
                yield
            day = wanted[0] + (index >> 1)
            if first <= day <= last and holds(entry, day, almanac[day][9 + index % 2]):
                shown[index] |= 1 << at
        if entry.get("urgent"):
            urgent.append((at, first, last))
        elif end < start:
            late |= 1 << at
        del entry
    found = [array("H", bytes(2 * count)) for _ in range(3)]
    for index in range(count):
        yield
        text = short = ""
        day = wanted[index // 2]
        bits = shown[index]
        for at, first, last in urgent:  # these run unbroken from their start to their end
            if bits >> at & 1:
                bits ^= 1 << at
                end = minutes[2 * at + 1] if day == last else 1440
                name = hours(minutes[2 * at] * (day == first), end)
                text += turns([records[2 * at]], name)
                short += page("end", 0, name=name)
        found[2][index] = write(text + short)
        early = shown[(index & -2) - 1] & late
        for at in range(index):
            if shown[at] == shown[index] and shown[(at & -2) - 1] & late == early:
                found[0][index], found[1][index] = found[0][at], found[1][at]
                break
        else:
            text, short = yield from lines(bits, records, minutes, 0, write)
            more = yield from lines(early, records, minutes, 1, write)
            text, short = text + more[0], short + more[1]
            found[0][index] = write(text)
            found[1][index] = found[0][index] if short == text else write(short)
    return found

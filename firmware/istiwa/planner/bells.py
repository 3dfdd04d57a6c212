"""Writes each day's bells. player/sounding.py rings them.

A day's record has an entry for each: its second from 00:00 UTC of that date, times 4, plus 2 if it
is left out and 1 if it is a track; and the record that sounds.py wrote for it.
"""

import struct

from istiwa import const
from istiwa.hisab.civil import weekday
from istiwa.planner import phases
from istiwa.planner.days import Days
from istiwa.store.plan import PART_FORMAT

if False:  # types only
    from collections.abc import Callable, Generator
    from typing import Any

_EARLIEST_S = const(10800)  # before the time that a bell counts from
_HUSH_S = const(3)  # between a bell and an adzan


def _find(days: Days, day: int) -> "Generator[None, None, list[int]]":
    """The starts and ends of the stretches in which no bell sounds, up to the next subuh."""
    spans: list[int] = []
    first = day * 5 - 1
    earliest_s = min(days.zone.to_utc_s(day, 0), days.get(day).minutes[0] * 60) - _EARLIEST_S
    while first > day * 5 - 5 and days.adzan(first)[2] > earliest_s:  # in a northern summer
        first -= 1
    for at in range(first, day * 5 + 5):
        yield
        for phase, start_s, until_s, _ in phases.phases(days, at):
            if phase in (phases.IMSAK, phases.EID) or phase not in phases.BETWEEN + phases.LEAD_IN:
                if not spans or spans[-1] != start_s:
                    spans += start_s, start_s
                spans[-1] = until_s
    return spans + [days.adzan(day * 5 + 5)[2], day * 86400 + 3 * 86400]


def steps(
    settings: "dict[str, Any]",
    almanac: "Any",
    write: "Callable[[Any], int]",
    wanted: range,
    note: "Callable[[str, int, int, str], None]",
    items: "list[Any]",
    ahead_ms: "list[int]",
) -> "Generator[None, None, list[int]]":
    """`ahead_ms` is as hisab/sundial.py gives it, if a bell keeps istiwa' time."""
    days, before = Days(settings, almanac), b""
    records: list[int] = []
    for turn, day in enumerate(wanted):
        spans = yield from _find(days, day)
        today, midnight_s, data = days.get(day), day * 86400, b""
        rung: list[int] = []
        for index, (base, minute, mask, name, length_s, address) in enumerate(items):
            yield
            start_s = 0
            if mask & (1 << weekday(day) | today.fasting << 7):
                if type(base) is int:
                    start_s = (today.minutes[base] + minute) * 60
                else:
                    start_s = days.zone.to_utc_s(day + minute // 1440, minute % 1440 * 60)
                if base == "istiwa":
                    slope_ms = (ahead_ms[turn + 1] - ahead_ms[turn]) // wanted.step
                    ms = ahead_ms[turn] + slope_ms * ((start_s - midnight_s) // 60) // 1440
                    later_s = midnight_s + minute * 60 - (ms + 500) // 1000 - start_s
                    start_s += (later_s + 43200) % 86400 - 43200  # near the date line
                cause = ""
                for at, other_s in enumerate(rung):
                    if items[at][3] == name and -length_s < start_s - other_s < items[at][4]:
                        cause = "same_as_bell"
                for at in range(0, len(spans), 2):
                    if spans[at] - length_s - _HUSH_S < start_s < spans[at + 1]:
                        cause = "over_prayer"
                value = (start_s - midnight_s) * 4 + 2 * bool(cause) + (name == "audio")
                data += struct.pack(PART_FORMAT, value, address)
                if cause:
                    start_s = 0
                    note(
                        *(("sahur_min", -1) if mask >> 7 else ("bell_timetable", index))
                        + (day, cause)
                    )
            rung.append(start_s)
        records.append(records[-1] if records and data == before else write(data))
        before = data
    return records

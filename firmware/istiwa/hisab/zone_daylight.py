"""The daylight-saving half of a POSIX TZ rule, with the extensions of RFC 9636, section 3.3.

Only zones that have one import this.
"""

import re

from istiwa.hisab.civil import civil_date, day_number, is_date, weekday
from istiwa.hisab.zone import parse_clock_s, split_rule

if False:  # types only
    Change = tuple[str, list[int], int]  # form, its numbers, local second of the day


def _parse_change(text: str) -> "Change":
    found = re.match("([MJ]?)([.0-9]+)(/[-+:0-9]+)?", text)
    if not found or found.group(0) != text:
        raise ValueError
    form, time = found.group(1), found.group(3)
    numbers = [int(part) for part in found.group(2).split(".")]
    limits = ((1, 12), (1, 5), (0, 6)) if form == "M" else ((len(form), 365),)
    if len(numbers) != len(limits):
        raise ValueError
    for number, (low, high) in zip(numbers, limits):
        if not low <= number <= high:
            raise ValueError
    return form, numbers, parse_clock_s(time[1:], 167) if time else 7200


def _local_s(change: "Change", year: int) -> int:
    form, numbers, second = change
    if form == "M":  # month, week (5 is the last), weekday from Sunday
        month, week, from_sunday = numbers
        first = day_number(year, month, 1)
        into_month = (from_sunday - 1 - weekday(first)) % 7 + 7 * (week - 1)
        day = first + into_month - (0 if is_date(year, month, into_month + 1) else 7)
    elif form == "J":  # from 1, never counting 29 February
        number = numbers[0]
        day = day_number(year, 3, number - 59) if number > 59 else day_number(year, 1, number)
    else:
        day = day_number(year, 1, 1) + numbers[0]
    return day * 86400 + second


class Daylight:
    def __init__(self, text: str, standard_s: int) -> None:
        """`text` follows the standard offset: `CEST,M3.5.0,M10.5.0/3`. Raises ValueError."""
        offset, rest = split_rule(text)
        extra, start, end = rest.split(",")
        if extra:
            raise ValueError
        self._standard_s = standard_s
        self._daylight_s = -parse_clock_s(offset, 15) if offset else standard_s + 3600
        self._start = _parse_change(start)
        self._end = _parse_change(end)
        # The answer holds for months, and the clock asks every second.
        self._from_s = self._until_s = self._offset_s = 0

    def offset_s(self, utc_s: int) -> int:
        if not self._from_s <= utc_s < self._until_s:
            self._find_span(utc_s)
        return self._offset_s

    def _find_span(self, utc_s: int) -> None:
        this_year = civil_date(utc_s // 86400)[0]
        changes = []
        for year in range(this_year - 2, this_year + 3):  # a change can fall in the next year
            changes.append((_local_s(self._end, year) - self._daylight_s, False))
            changes.append((_local_s(self._start, year) - self._standard_s, True))
        # An end sorts before a start at the same instant, which means daylight time all year.
        for at_s, starts in sorted(changes):
            if at_s > utc_s:
                self._until_s = at_s
                return
            self._from_s = at_s
            self._offset_s = self._daylight_s if starts else self._standard_s

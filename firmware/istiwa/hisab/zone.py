"""Time zones as POSIX TZ rules, such as `WIB-7` or `CET-1CEST,M3.5.0,M10.5.0/3`.

The extensions of RFC 9636, section 3.3, are read too.
"""

import re

from istiwa import BadInput, const
from istiwa.hisab.civil import civil_date, day_number, is_date, weekday

if False:  # types only
    from collections.abc import Generator
    from typing import Any

_MAX_RULE_CHARS = const(64)  # also bounds the recursion of MicroPython's `re`
_NAME_AND_OFFSET = const("(<[-+0-9A-Za-z]+>|[A-Za-z][A-Za-z][A-Za-z]+)([-+:0-9]*)(.*)")


def _parse(rule: str, text: str) -> "Any":
    found = re.match(rule, text)
    if not found or found.group(0) != text:
        raise ValueError
    return found.group(1), found.group(2), found.group(3)


def _read(text: str, limit: int) -> int:
    """Of `[+|-]h[:mm[:ss]]`, with at most `limit` hours."""
    seconds = 0
    for at, part in enumerate(text[text[0] in "+-" :].split(":")):
        if at > 2 or not part.isdigit() or int(part) > (59 if at else limit):
            raise ValueError
        seconds += int(part) * 60 ** (2 - at)
    return -seconds if text[0] == "-" else seconds


def _change_s(rule: "Any", year: int) -> int:
    """The local time of a change in that year."""
    form, numbers, second = rule
    if form == "M":  # month, week (5 is the last), weekday from Sunday
        month, week, from_sunday = numbers
        if not (1 <= month <= 12 and 1 <= week <= 5 and from_sunday <= 6):
            raise ValueError
        day = day_number(year, month, 1)
        into_month = (from_sunday - 1 - weekday(day)) % 7 + 7 * (week - 1)
        day += into_month - (0 if is_date(year, month, into_month + 1) else 7)
    else:  # J counts from 1, and never 29 February; a bare number from 0
        (day,) = numbers
        day -= len(form)
        if not 0 <= day <= 365 - len(form):
            raise ValueError
        day += day_number(year, 3, 1) - 59 if form and day > 58 else day_number(year, 1, 1)
    return int(day * 86400 + second)


class Zone:
    """Offsets are seconds east of Greenwich: the opposite sign to the one in the rule."""

    def __init__(self, rule: str) -> None:
        self.rule: "list[Any]" = []  # of daylight time: its offset, start and end
        self.limits = (0, 0, 0)  # from when until when which offset holds: it is asked for often
        try:
            if len(rule) > _MAX_RULE_CHARS:
                raise ValueError
            _, offset, rest = _parse(_NAME_AND_OFFSET, rule)
            self.standard_s = -_read(offset, 15)
            if rest:
                _, offset, rest = _parse(_NAME_AND_OFFSET, rest)
                extra, start, end = rest.split(",")
                if extra:
                    raise ValueError
                self.rule.append(-_read(offset, 15) if offset else self.standard_s + 3600)
                for change in (start, end):
                    form, numbers, time = _parse("([MJ]?)([.0-9]+)(/[-+:0-9]+)?", change)
                    second = _read(time[1:], 167) if time else 7200
                    self.rule.append((form, list(map(int, numbers.split("."))), second))
                    _change_s(self.rule[-1], 2000)  # checks the numbers
        except (ValueError, IndexError):
            message = "zone rule %r is not a POSIX TZ rule" % rule[:_MAX_RULE_CHARS]
            raise BadInput(message, "zone_rule", "zone_rule")

    def offset_s(self, utc_s: int) -> int:
        if not self.rule:
            return self.standard_s
        if not self.limits[0] <= utc_s < self.limits[1]:
            daylight_s, start, end = self.rule
            this_year = civil_date(utc_s // 86400)[0]
            changes = []
            for year in range(this_year - 2, this_year + 3):  # a change can fall in the next year
                # An end sorts before a start at the same instant: daylight time all year.
                changes.append((_change_s(end, year) - daylight_s, 0, self.standard_s))
                changes.append((_change_s(start, year) - self.standard_s, 1, daylight_s))
            changes.sort()
            while changes[1][0] <= utc_s:
                changes.pop(0)
            self.limits = changes[0][0], changes[1][0], changes[0][2]
        return self.limits[2]

    def noon_offset_s(self, day: int, noon: bool) -> int:
        """Unless `noon` matters, it only tells the side of the date line, with no big integer."""
        return day * 86400 + 43200 - self.to_utc_s(day, 43200) if noon else self.standard_s

    def to_utc_s(self, day: int, second: int) -> int:
        """A local time that occurs twice means the first; one that is skipped moves forward."""
        local_s = day * 86400 + second
        before_s = self.offset_s(local_s - 86400)
        found_s = self.offset_s(local_s - before_s)
        return local_s - (found_s if self.offset_s(local_s - found_s) == found_s else before_s)


def steps(rule: str, utc_s: int) -> "Generator[None, None, int]":
    """As a job: the offset at that time."""
    yield
    return Zone(rule).offset_s(utc_s)

"""A month's entry in the setting `timetable`. docs/own-timetable.md has its form."""

from istiwa import const
from istiwa.hisab.civil import civil_date

if False:  # types only
    from typing import Any

_NO_STEP = const(109)  # m
_NO_TIME = const(45)  # -


def minutes_in(text: str, day: int, zone: "Any") -> "list[Any]":
    """A day's times in its month's entry, as in `Day.minutes`, or None. Raises ValueError."""
    minutes: "list[Any]" = []
    date = civil_date(day)[2]
    for column in text.encode().split()[1:]:
        minute: "Any" = None
        at, left = 0, date
        while left > 0:
            code = column[at] if at < len(column) else _NO_TIME
            at += 1
            left -= 1
            if code == _NO_TIME:
                minute = None
            elif 97 <= code <= 122 and minute is not None:
                minute += code - _NO_STEP
            elif 65 <= code <= 89 and minute is not None:  # A to Y are two small steps
                minute += (code - 65) // 5 - 2 + ((code - 65) % 5 - 2 if left else 0)
                left -= 1
            else:
                hour, minute = divmod(int(column[at - 1 : at + 3].decode()), 100)
                minute += 60 * hour
                at += 3
        if minute is not None:
            if len(minutes) > 5 and minute < 360:  # in a northern summer, past midnight
                minute += 1440
            elif len(minutes) < 2 and minute > 1320:
                minute -= 1440
            minute = zone.to_utc_s(day, minute * 60) // 60
        minutes.append(minute)
    if len(minutes) != 8:
        raise ValueError
    return minutes

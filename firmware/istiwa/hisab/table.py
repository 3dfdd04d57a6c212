"""The mosque's own table, in the setting `timetable`. docs/own-timetable.md has its form."""

from istiwa import const
from istiwa.hisab.civil import civil_date
from istiwa.hisab.zone import Zone

if False:  # types only
    from collections.abc import Iterator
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


def _find(items: "Any", year: int, month: int) -> str:
    """Each entry is a trip to the flash, so this starts where it is if no month is left out."""
    text = items[0]
    start = int(text[:4])
    year = start and year  # 0 is every year
    name, last = f"{year:04}-{month:02}", 12 * (year - start) + month - int(text[5:7])
    for at in range(min(last, len(items) - 1), -1, -1):
        text = items[at]
        if text[:7] <= name:
            break
    return text[7:] if text[:7] == name else ""


class Table:
    def __init__(self, items: "Any", zone: Zone) -> None:
        self.items, self.zone = items, zone
        self.month = ""  # the entry that was last needed

    def follow(self, day: int, own: "Any", estimated: int, transit_ms: int) -> tuple[int, int]:
        """Puts the table's times in place of the reckoned ones in `own`, if it has the day.

        Returns the bits of the times that are still estimates, and of those that it lists.
        """
        year, month, _ = civil_date(day)
        name, listed = f"{year}-{month:02}", 0
        try:
            if self.month[:7] != name:
                self.month = name + _find(self.items, year, month)
            minutes = minutes_in(self.month, day, self.zone)
        except ValueError:
            return estimated, 0
        # All that is stored has passed table_check. Should any not have, an hour's error ends here.
        if minutes[4] is None or abs(minutes[4] - day * 1440 - transit_ms // 60000) > 30:
            return estimated, 0
        before = own[1] - own[0]
        for at in range(8):
            if minutes[at] is not None:
                own[at] = minutes[at]
                listed |= 1 << at
        if minutes[0] is None:
            own[0] = own[1] - before
        for at in (2, 3):
            if minutes[at] is None:
                own[at] = min(max(own[at], own[at - 1] + 1), (minutes[3] or own[4] + at - 3) - 1)
        return estimated & ~(listed | 1), listed


def steps(settings: "dict[str, Any]", days: "dict[int, Any]") -> "Iterator[None]":
    """Follows the table in an almanac's rows."""
    table = Table(settings["timetable"], Zone(settings["zone_rule"]))
    for day in sorted(days):
        yield
        values = days[day]
        values[8], values[11] = table.follow(day, values, values[8], values[11])

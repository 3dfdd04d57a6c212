"""The mosque's times table, in the setting `timetable`."""

from istiwa.hisab.civil import civil_date
from istiwa.hisab.months import minutes_in
from istiwa.hisab.zone import Zone

if False:  # types only
    from collections.abc import Iterator
    from typing import Any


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

    def follow(self, day: int, times: "Any", estimated: int, transit_ms: int) -> tuple[int, int]:
        """Puts the table's times in place of the reckoned ones in `times`, if it has the day.

        Returns the bits of the times that are still estimates, and of those that it lists.
        """
        year, month, _ = civil_date(day)
        name, listed = f"{year:04}-{month:02}", 0
        try:
            if self.month[:7] != name:
                self.month = name + _find(self.items, year, month)
            minutes = minutes_in(self.month, day, self.zone)
        except ValueError:
            return estimated, 0
        # All that is stored has passed table_check. Should any not have, an hour's error ends here.
        if minutes[4] is None or abs(minutes[4] - day * 1440 - transit_ms // 60000) > 30:
            return estimated, 0
        before = times[1] - times[0]
        for at in range(8):
            if minutes[at] is not None:
                times[at] = minutes[at]
                listed |= 1 << at
        if minutes[0] is None:
            times[0] = times[1] - before
        for at in (2, 3):
            if minutes[at] is None:
                limit = (minutes[3] or times[4] + at - 3) - 1
                times[at] = min(max(times[at], times[at - 1] + 1), limit)
        return estimated & ~(listed | 1), listed


def steps(settings: "dict[str, Any]", days: "dict[int, Any]") -> "Iterator[None]":
    """Follows the table in an almanac's rows."""
    table = Table(settings["timetable"], Zone(settings["zone_rule"]))
    for day in sorted(days):
        yield
        values = days[day]
        values[8], values[11] = table.follow(day, values, values[8], values[11])

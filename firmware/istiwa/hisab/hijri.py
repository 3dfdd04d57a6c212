"""The Hijri date, from a table of month lengths, as the mosque has moved or shifted it.

A row of calendars.txt has four hex digits a year. Bit n is set when month n + 1 has 30 days, and
the top four bits, less 8, say how many days after the arithmetic calendar's the year starts.
Outside its years the arithmetic calendar takes over, with no seam.
"""

from istiwa import const
from istiwa.hisab.rows import row

if False:  # types only
    from typing import Any

FIRST_YEAR = const(1420)
_ARITHMETIC_YEAR = const(0x8555)
_YEAR_ZERO = const(-503459)  # so that 1 Muharram 1 is 16 July 622 (Julian)
_CYCLE_DAYS = const(10631)  # in 30 arithmetic years


class Hijri:
    def __init__(self, settings: "dict[str, Any]") -> None:
        self.table = row("calendars", settings["hijri_calendar"])["months"]
        self.settings = settings
        self.moved: "list[tuple[int, int]]" = []  # (month index, its first day), earliest first
        moved = []
        for move in settings["hijri_moves"]:
            index = 12 * move["year"] + move["month"] - 1
            moved.append((index, self.start(index) + move["days"]))
        self.moved = sorted(moved)

    def start(self, index: int) -> int:
        """The first day of month `12 * year + month - 1`."""
        year, before = divmod(index, 12)
        at, entry = 4 * (year - FIRST_YEAR), _ARITHMETIC_YEAR
        if 0 <= at < len(self.table):
            entry = int(self.table[at : at + 4], 16)
        day = _YEAR_ZERO + (_CYCLE_DAYS * year + 3) // 30 + (entry >> 12) - 8 + 29 * before
        day += bin(entry & (1 << before) - 1).count("1") - self.settings["hijri_shift_days"]
        for moved_index, moved_day in self.moved:
            # Other months, earlier and later, give way just enough to keep 29 or 30 days each.
            months = index - moved_index
            day = sorted((day, moved_day + 29 * months, moved_day + 30 * months))[1]
        return day

    def date(self, day: int) -> tuple[int, int, int]:
        """Year, month and day for the daytime of `day`."""
        index = (day - _YEAR_ZERO + 15) * 360 // _CYCLE_DAYS  # the month, or the one after it
        start = self.start(index)
        if start > day:
            index -= 1
            start = self.start(index)
        return index // 12, index % 12 + 1, day - start + 1

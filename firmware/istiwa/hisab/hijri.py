"""The Hijri date, from a table of month lengths, as the mosque has moved or shifted it.

A table has two bytes a year, big-endian. Bit n is set when month n + 1 has 30 days, and the top
four bits, less 8, say how many days after the arithmetic calendar's the year starts. Outside
its years the arithmetic calendar takes over, with no seam.
"""

from istiwa import const

if False:  # types only
    from typing import Any

ARITHMETIC_YEAR = const(0x8555)
_YEAR_ZERO = const(-503459)  # so that 1 Muharram 1 is 16 July 622 (Julian)
_CYCLE_DAYS = const(10631)  # in 30 arithmetic years


def pasaran(day: int) -> int:
    """The Javanese market day: Legi, Pahing, Pon, Wage, Kliwon."""
    return day % 5


def month_start(month_index: int, entry: int) -> int:
    """The first day of month `12 * year + month - 1`, given its year's entry in a table."""
    year, before = divmod(month_index, 12)
    long_months = bin(entry & (1 << before) - 1).count("1")
    year_start = _YEAR_ZERO + (_CYCLE_DAYS * year + 3) // 30 + (entry >> 12) - 8
    return year_start + 29 * before + long_months


class Hijri:
    def __init__(self, settings: "dict[str, Any]") -> None:
        name = "istiwa.hisab.hijri_" + settings["hijri_calendar"].replace("-", "_")
        self.table = __import__(name, None, None, ("YEARS",))
        self._shift_days = settings["hijri_shift_days"]
        self.moved = []  # (month index, its first day), earliest first
        for move in settings["hijri_moves"]:
            index = 12 * move["year"] + move["month"] - 1
            self.moved.append((index, self._unmoved_start(index) + move["days"]))
        self.moved.sort()

    def _unmoved_start(self, index: int) -> int:
        years, at = self.table.YEARS, 2 * (index // 12 - self.table.FIRST_YEAR)
        entry = years[at] << 8 | years[at + 1] if 0 <= at < len(years) else ARITHMETIC_YEAR
        return month_start(index, entry) - self._shift_days

    def start(self, index: int) -> int:
        """The first day of month `12 * year + month - 1`."""
        day = self._unmoved_start(index)
        for moved_index, moved_day in self.moved:
            # Later months give way just enough to keep 29 or 30 days each.
            months = index - moved_index
            if months >= 0:
                day = min(max(day, moved_day + 29 * months), moved_day + 30 * months)
        return day

    def date(self, day: int) -> tuple[int, int, int]:
        """Year, month and day for the daytime of `day`."""
        index = (day - _YEAR_ZERO + 15) * 360 // _CYCLE_DAYS  # the month, or the one after it
        start = self.start(index)
        if start > day:
            index -= 1
            start = self.start(index)
        return index // 12, index % 12 + 1, day - start + 1


def check_moves(settings: "dict[str, Any]") -> None:
    """Raises BadInput if a move would leave the month before it without 29 or 30 days."""
    if settings["hijri_moves"]:
        from istiwa.hisab.hijri_moves import check

        check(Hijri(settings))

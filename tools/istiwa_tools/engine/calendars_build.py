"""Writes the firmware's Hijri tables: `python -m istiwa_tools.engine.calendars_build`."""

from collections.abc import Callable, Sequence

from istiwa.hisab.hijri import FIRST_YEAR, Hijri
from istiwa_tools import paths
from istiwa_tools.engine.calendars import RULES, month_starts

LAST_YEAR = 1524  # early 2101
_SPARE_YEARS = 8  # in which to find a new year's day shared with the arithmetic calendar
_LEGEND = "Month lengths from 1420 H; see hijri.py. Written by engine/calendars_build.py."


def _arithmetic_start(year: int) -> int:
    calendar = Hijri(
        {"hijri_calendar": next(iter(RULES)), "hijri_shift_days": 0, "hijri_moves": []}
    )
    calendar.table = ""
    return calendar.start(12 * year)


def year_entry(year: int, starts: Sequence[int]) -> int:
    """A year's two bytes, from the first days of its months and of the next year."""
    long_months = sum((starts[n + 1] - starts[n] - 29) << n for n in range(12))
    return (starts[0] - _arithmetic_start(year) + 8) << 12 | long_months


def build_table(rule: Callable[[int], bool]) -> bytes:
    """The entries from FIRST_YEAR on. Both ends meet the arithmetic calendar exactly."""
    # The seed may be a day or two out. A year of months settles that.
    seed_year = FIRST_YEAR - _SPARE_YEARS - 1
    end_year = LAST_YEAR + _SPARE_YEARS
    starts = month_starts(rule, _arithmetic_start(seed_year) - 2, 12 * (end_year - seed_year))
    years = {
        year: starts[12 * (year - seed_year) :][:13] for year in range(seed_year + 1, end_year)
    }
    shared = [year for year in years if years[year][0] == _arithmetic_start(year)]
    if FIRST_YEAR not in shared:
        raise ValueError(f"this calendar leaves the arithmetic one before {FIRST_YEAR} H")
    end = min(year for year in shared if year > LAST_YEAR)
    return b"".join(year_entry(year, years[year]).to_bytes(2) for year in range(FIRST_YEAR, end))


def text() -> str:
    rows = (f"{name} months={build_table(rule).hex()}\n" for name, rule in RULES.items())
    return f"{''.join(rows)}\n# {_LEGEND}\n"


if __name__ == "__main__":
    (paths.PACKAGE / "hisab" / "calendars.txt").write_text(text(), encoding="utf-8", newline="\n")

"""The Hijri calendar on the command line, for `istiwa hijri` and the printed timetables."""

import argparse
import re
from typing import Any

from istiwa import BadInput
from istiwa.hisab.hijri import FIRST_YEAR, Hijri
from istiwa.settings.schema import SCHEMA


def add_calendar(parser: argparse.ArgumentParser) -> None:
    _, (_, names) = SCHEMA["hijri_calendar"]
    group = parser.add_argument_group("Hijri calendar")
    group.add_argument("--calendar", type=str.lower, choices=names, help="default: the authority's")
    group.add_argument(
        "--hijri-shift",
        type=int,
        choices=range(-2, 3),
        metavar="DAYS",
        help="-2 to 2; +1 makes every date read one higher",
    )
    group.add_argument(
        "--hijri-move",
        action="append",
        metavar="YEAR-MONTH:DAYS",
        help="1447-9:+1 starts Ramadan 1447 a day later; may be repeated",
    )


def _move(text: str) -> dict[str, int]:
    found = re.fullmatch(r"(\d{4})-(\d\d?):([-+]?\d)", text.strip())
    if not found:
        raise BadInput(f"can't read --hijri-move {text!r}: write it like 1447-9:+1")
    return dict(zip(("year", "month", "days"), map(int, found.groups()), strict=True))


def calendar_changes(args: argparse.Namespace) -> dict[str, Any]:
    given = {
        "hijri_calendar": args.calendar,
        "hijri_shift_days": args.hijri_shift,
        "hijri_moves": args.hijri_move and [_move(text) for text in args.hijri_move],
    }
    return {key: value for key, value in given.items() if value is not None}


def table_years(calendar: Hijri) -> range:
    """The Hijri years that come from the calendar's own rule rather than from arithmetic."""
    return range(FIRST_YEAR, FIRST_YEAR + len(calendar.table) // 4)

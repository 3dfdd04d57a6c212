"""`istiwa audit`: an existing timetable, or readings from a clock, against the right times."""

import argparse
import re
from pathlib import Path
from typing import Any

from istiwa import BadInput
from istiwa_tools import dates
from istiwa_tools.audit import report, sheets
from istiwa_tools.audit.cells import DateParts
from istiwa_tools.audit.differences import Difference, compare
from istiwa_tools.audit.reader import read_file
from istiwa_tools.audit.readings import Reading
from istiwa_tools.cli import workbench
from istiwa_tools.cli.provision import add_settings
from istiwa_tools.notes import say

_DIPS_BY_A_MINUTE_M = 200


def add_arguments(parser: argparse.ArgumentParser) -> None:
    limit = f"{sheets.MAX_BYTES // 10**6} MB and {sheets.MAX_ROWS:,} rows"
    parser.add_argument("file", type=Path, metavar="FILE", help=f"CSV or xlsx, at most {limit}")
    add_settings(parser)
    workbench.add_sun(parser)
    parser.add_argument(
        "--date",
        metavar="D",
        help="YYYY, YYYY-MM or YYYY-MM-DD: what the file leaves unsaid (default: this year)",
    )
    parser.add_argument("--date-order", choices=("day-first", "month-first"))
    parser.add_argument(
        "--tolerance",
        type=int,
        default=2,
        metavar="MIN",
        help="how far a time may err on the safe side (default: 2)",
    )
    parser.add_argument("--format", type=str.lower, choices=("table", "json"), default="table")


def _given_date(text: str | None) -> DateParts:
    if text is None:
        return DateParts()
    if not re.fullmatch(r"\d{4}(-\d\d?){0,2}", text):
        raise BadInput(f"can't read --date {text!r}: write YYYY, YYYY-MM or YYYY-MM-DD")
    missing = 2 - text.count("-")
    date = dates.parse_date(text + "-01" * missing)
    return DateParts(None if missing else date.day, None if missing > 1 else date.month, date.year)


def _differences(args: argparse.Namespace, mosque: dict[str, Any]) -> list[Difference]:
    timetable = workbench.timetable(mosque, args.sun)

    def minutes_off(readings: list[Reading]) -> list[int]:
        return [difference.minutes for difference in compare(readings, timetable, args.tolerance)]

    given, year = _given_date(args.date), dates.today(mosque).year
    readings, notes = read_file(args.file, given, year, args.date_order, minutes_off)
    for note in notes:
        say("note", note)
    return compare(readings, timetable, args.tolerance)


def run(args: argparse.Namespace) -> int:
    if args.tolerance < 0:
        raise BadInput(f"--tolerance must be 0 or more minutes, not {args.tolerance}")
    mosque = workbench.mosque(args)
    differences = _differences(args, mosque)
    found = report.findings_of(differences, mosque)
    level = workbench.timetable(mosque | {"elevation_m": 0}).method.horizon
    ignored = level == workbench.timetable(mosque).method.horizon
    if ignored and mosque["elevation_m"] > _DIPS_BY_A_MINUTE_M:
        note = f"{mosque['method']} takes no elevation; --method hambali does"
        say("note", note)
    where = mosque["place"] or f"{mosque['latitude']:.4f}, {mosque['longitude']:.4f}"
    write = report.as_json if args.format == "json" else report.as_text
    print(write(found, f"{mosque['method']} at {where} ({mosque['zone']})"))
    return int(any(findings.faulty for findings in found))

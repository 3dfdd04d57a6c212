"""`istiwa plan`: what the clock will show and sound, from the firmware's own planner."""

import argparse
import json

from istiwa import BadInput
from istiwa_tools import dates
from istiwa_tools.cli import workbench
from istiwa_tools.options import table_option
from istiwa_tools.options.provision import add_settings
from istiwa_tools.reports import day_plan
from istiwa_tools.reports.notation import place_line

_MOST_DAYS = 400
_YEARS = range(2020, 2100)  # in which a clock can be set


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_settings(parser)
    table_option.add_table(parser)
    parser.add_argument("--date", metavar="D", help="YYYY-MM-DD (default: today at the mosque)")
    parser.add_argument("--days", type=int, default=1, metavar="N", help="how many (default: 1)")
    parser.add_argument("--format", type=str.lower, choices=("table", "json"), default="table")


def run(args: argparse.Namespace) -> int:
    if args.days > _MOST_DAYS:
        raise BadInput(f"--days must be at most {_MOST_DAYS}, not {args.days}")
    mosque = workbench.mosque(args)
    days = workbench.days_from(args.date, mosque, args.days)
    first, last = dates.from_day(days[0]), dates.from_day(days[-1])
    if first.year not in _YEARS or last.year not in _YEARS:
        raise BadInput(f"the clock plans the years {_YEARS[0]} to {_YEARS[-1]}")
    mosque |= table_option.table_changes(args.table, mosque, first, len(days))
    entries = day_plan.entries(mosque, days)
    if args.format == "json":
        print(json.dumps(entries, indent=2, ensure_ascii=False))
    else:
        print(f"{place_line(mosque)}\n\n{day_plan.table(entries)}", end="")
    return 0

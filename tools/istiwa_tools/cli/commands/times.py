"""`istiwa times`: the schedule, from the firmware's own code."""

import argparse
import io
import sys

from istiwa import BadInput
from istiwa_tools import dates
from istiwa_tools.cli import workbench
from istiwa_tools.notes import say
from istiwa_tools.options import solar_data, table_option
from istiwa_tools.options.provision import add_settings
from istiwa_tools.phrases import phrase, speaking
from istiwa_tools.reports import print_options
from istiwa_tools.reports.schedule import Schedule, as_called

_FORMATS = ("table", "csv", "json", "ics", "html")


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_settings(parser)
    table_option.add_table(parser)
    workbench.add_sun(parser)
    parser.add_argument("--date", metavar="D", help="YYYY-MM-DD (default: today at the mosque)")
    parser.add_argument("--days", type=int, metavar="N", help="how many (default: 1)")
    parser.add_argument("--raw", action="store_true", help="to 0.01 s, before margin and rounding")
    parser.add_argument("--explain", action="store_true", help="show one day's working")
    parser.add_argument("--format", type=str.lower, choices=_FORMATS, default="table")
    solar_data.add_arguments(parser)
    print_options.add_arguments(parser)


def run(args: argparse.Namespace) -> int:
    with speaking(args.language if args.explain else None):
        print(_text(args), end="")
    return 0


def _text(args: argparse.Namespace) -> str:
    """Each format is imported when it is chosen, so that a plain table waits for no library."""
    given = solar_data.given(args)
    if args.format in ("ics", "html") and (args.raw or args.sun != "lean"):
        flag = "--raw" if args.raw else "--sun"
        raise BadInput(
            f"{flag} is for table, csv and json: {args.format} shows what the clock does"
        )
    mosque = workbench.mosque(args, more=print_options.changes(args))
    numbers = workbench.days_from(args.date, mosque, 1 if args.days is None else args.days)
    if chosen := print_options.chosen_days(args, mosque):
        numbers = workbench.checked_days(chosen.start, len(chosen))
    if args.raw or args.explain:
        if table_option.names_a_file(args.table):
            raise BadInput("--raw and --explain show the reckoning, which a --table has none of")
        if mosque["timetable"] and not args.table:
            say("note", phrase("notes.not_the_table"))
        mosque["timetable"] = []
    first = dates.from_day(numbers[0])
    mosque |= table_option.table_changes(args.table, mosque, first, len(numbers))
    timetable = workbench.timetable(mosque, args.sun)
    if args.explain:
        if len(numbers) > 1 or args.format != "table":
            raise BadInput("--explain writes out one day as text: give it only a --date")
        from istiwa_tools.reports import explain

        return explain.render(timetable, numbers[0], args.sun, given)

    days = as_called(timetable, numbers)
    schedule = Schedule(timetable, args.sun, days, args.raw)
    if args.format == "ics":
        from istiwa_tools.reports import ics

        if isinstance(sys.stdout, io.TextIOWrapper):
            sys.stdout.reconfigure(newline="")  # its lines already end in CRLF
        return ics.render(mosque, days)
    if args.format == "html":
        from istiwa_tools.reports import html

        return html.render(mosque, days)
    if args.format == "csv":
        if schedule.has_estimates:
            say("note", "some times are estimated; json names them")
        return schedule.csv()
    return schedule.json() if args.format == "json" else schedule.table()

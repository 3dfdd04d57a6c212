"""What `istiwa times` needs for a printed timetable: whose it is, its language and its period."""

import argparse
import calendar
import datetime
import re
from typing import Any

from istiwa import BadInput
from istiwa.hisab.hijri import Hijri
from istiwa_tools import dates
from istiwa_tools.reports import hijri_options
from istiwa_tools.words import LANGUAGES, RAMADAN

_NEXT = "next"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group("printed timetables")
    group.add_argument("--name", help="the mosque's name, for html and ics")
    group.add_argument("--language", choices=list(LANGUAGES), help="of html, ics and --explain")
    period = group.add_mutually_exclusive_group()
    period.add_argument("--month", metavar="YYYY-MM", help="that whole month")
    period.add_argument(
        "--ramadan",
        nargs="?",
        const=_NEXT,
        metavar="YEAR",
        help="the Ramadan of a Hijri or Gregorian year (default: this or the next)",
    )
    hijri_options.add_calendar(parser)


def changes(args: argparse.Namespace) -> dict[str, Any]:
    given = {"mosque_name": args.name, "language": args.language}
    named = {key: value for key, value in given.items() if value is not None}
    return named | hijri_options.calendar_changes(args)


def month_days(date: datetime.date) -> range:
    first = dates.to_day(date.replace(day=1))
    return range(first, first + calendar.monthrange(date.year, date.month)[1])


def parse_month(text: str) -> datetime.date:
    found = re.fullmatch(r"([1-9]\d{3})-(0?[1-9]|1[0-2])", text.strip())
    if not found:
        raise BadInput(f"can't read month {text!r}: write it as YYYY-MM")
    return datetime.date(int(found[1]), int(found[2]), 1)


def _ramadan_days(year: str, from_date: datetime.date, hijri: Hijri) -> range:
    years = hijri_options.table_years(hijri)
    starts = {year: 12 * year + RAMADAN - 1 for year in years}
    ramadans = {year: range(hijri.start(at), hijri.start(at + 1)) for year, at in starts.items()}
    if year == _NEXT:
        this_year, month, _ = hijri.date(dates.to_day(from_date))
        year = str(this_year + (month > RAMADAN))
    found = [
        number
        for number, days in ramadans.items()
        if year in (str(number), str(dates.from_day(days[0]).year))
    ]
    if not found:
        raise BadInput(
            f"no Ramadan is known for {year!r}: give a year from {years[0]} to {years[-1]} H"
        )
    if len(found) > 1:
        raise BadInput(f"two Ramadans begin in {year}: give --ramadan {found[0]} or {found[1]}")
    return ramadans[found[0]]


def chosen_days(args: argparse.Namespace, settings: dict[str, Any]) -> range | None:
    """The period that these options pick, or None if `--date` and `--days` decide.

    A sheet is a whole month unless `--days` is given.
    """
    if (
        args.month is None
        and args.ramadan is None
        and (args.format != "html" or args.days is not None)
    ):
        return None
    if args.days is not None or (args.date and (args.month or args.ramadan not in (None, _NEXT))):
        raise BadInput("--month and --ramadan choose the days: leave out --date and --days")
    if args.month is not None:
        return month_days(parse_month(args.month))
    date = dates.today(settings) if args.date is None else dates.parse_date(args.date)
    if args.ramadan is not None:
        return _ramadan_days(args.ramadan, date, Hijri(settings))
    return month_days(date)

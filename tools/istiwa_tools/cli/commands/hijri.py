"""`istiwa hijri`: Hijri dates, from the firmware's own tables."""

import argparse
import datetime
import json

from istiwa import BadInput, settings
from istiwa.hisab.hijri import Hijri
from istiwa.planner.idle import pasaran
from istiwa_tools import dates
from istiwa_tools.notes import say
from istiwa_tools.options import settings_file
from istiwa_tools.options.method_options import add_authority, authority_changes
from istiwa_tools.options.provision import Given
from istiwa_tools.reports import hijri_options
from istiwa_tools.words import LANGUAGES, PASARAN

_MAX_DAYS = 100_000
_HIJRA = datetime.date(622, 7, 19)
# (year, month) from which each calendar's published dates follow the rule computed here
_ADOPTED = {"mabims": (1443, 9), "khgt": (1446, 1)}
_UMM_AL_QURA_PUBLISHED_TO = 1500


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--date", metavar="D", help="YYYY-MM-DD (default: today)")
    parser.add_argument("--days", type=int, default=1, metavar="N", help="how many (default: 1)")
    parser.add_argument("--format", choices=("table", "csv", "json"), default="table")
    parser.add_argument("--language", choices=list(LANGUAGES), help="of the table (default: id)")
    parser.add_argument("--settings", metavar="FILE", help="follow a clock's saved settings")
    add_authority(parser)
    hijri_options.add_calendar(parser)


def _chosen_days(args: argparse.Namespace) -> range:
    first = dates.now().astimezone().date() if args.date is None else dates.parse_date(args.date)
    if not 1 <= args.days <= _MAX_DAYS:
        raise BadInput(f"--days must be from 1 to {_MAX_DAYS}, not {args.days}")
    if first < _HIJRA or (datetime.date.max - first).days < args.days - 1:
        raise BadInput(f"dates must be from {_HIJRA}, when the calendar begins, to 9999-12-31")
    return range(dates.to_day(first), dates.to_day(first) + args.days)


def _caveat(name: str, calendar: Hijri, days: range) -> str | None:
    first, last = calendar.date(days[0]), calendar.date(days[-1])
    years = hijri_options.table_years(calendar)
    if first[0] not in years or last[0] not in years:
        return f"outside {years[0]}-{years[-1]} H the dates are arithmetic, and may be 2 days off"
    if first < _ADOPTED.get(name, ()):
        return f"{name} dates from {_ADOPTED[name][0]} H; earlier months may have started otherwise"
    if name == "umm-al-qura" and last[0] > _UMM_AL_QURA_PUBLISHED_TO:
        return f"{name} is published to {_UMM_AL_QURA_PUBLISHED_TO} H; later months follow its rule"
    return None


def run(args: argparse.Namespace) -> int:
    changes = settings_file.read_settings(args.settings) if args.settings else {}
    flags = authority_changes(args) | hijri_options.calendar_changes(args)
    chosen = Given(changes, flags).over(settings.defaults())
    calendar, days = Hijri(chosen), _chosen_days(args)
    if caveat := _caveat(chosen["hijri_calendar"], calendar, days):
        say("note", caveat)
    rows = [(dates.from_day(day), calendar.date(day), PASARAN[pasaran(day)]) for day in days]
    if args.format == "csv":
        print("date,year,month,day")
        for date, hijri, _ in rows:
            print(date, *hijri, sep=",")
    elif args.format == "json":
        keys = ("date", "year", "month", "day", "pasaran")
        values = ((str(date), *hijri, market) for date, hijri, market in rows)
        print(json.dumps([dict(zip(keys, row, strict=True)) for row in values], indent=2))
    else:
        words = LANGUAGES[args.language or chosen["language"]]
        width = max(map(len, words.weekdays)) + 1 + max(map(len, PASARAN))
        for date, hijri, market in rows:
            weekday = f"{words.weekdays[date.weekday()]} {market}"
            print(f"{date}  {weekday:{width}}  {' ' * (hijri[2] < 10)}{words.hijri_date(hijri)}")
    return 0

"""`istiwa compare`: methods and sun models side by side, and the effect of elevation."""

import argparse
import calendar
import datetime
from collections.abc import Collection
from pathlib import Path
from typing import Any

from istiwa import BadInput, settings
from istiwa.hisab.methods import NAMES, check_elevation, row
from istiwa_tools import dates
from istiwa_tools.cli import workbench
from istiwa_tools.engine.suns import SUNS, sun_named
from istiwa_tools.known_names import known_name
from istiwa_tools.notes import say
from istiwa_tools.options.provision import add_settings
from istiwa_tools.phrases import phrase, speaking
from istiwa_tools.reports import elevation
from istiwa_tools.reports.comparison import Comparison, as_csv
from istiwa_tools.reports.notation import place_line, weekday_date

_COMPLETE_METHODS = [name for name in NAMES if "angles_from" not in row(name)]
_USUAL_METHODS = NAMES[:7]  # Indonesia's, and the first from elsewhere
_MOST_DATES = 366


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_settings(parser)
    workbench.add_sun(parser)
    group = parser.add_argument_group("what to compare", "by default, methods and then suns")
    group.add_argument("--methods", metavar="A,B", help="or `all`; the first is the base")
    group.add_argument("--suns", metavar="A,B", help="or `all`; the first is the base")
    group.add_argument("--by-elevation", action="store_true", help="the heights that move maghrib")
    period = group.add_mutually_exclusive_group()
    period.add_argument(
        "--date",
        metavar="D,D",
        action="append",
        help="YYYY-MM-DD, or several (default: today at the mosque)",
    )
    period.add_argument("--year", type=int, metavar="YYYY", help="plot that whole year")
    group.add_argument(
        "--monthly",
        type=int,
        nargs="?",
        const=15,
        metavar="DAY",
        help="that day of each month of --year, or of this year (default: the 15th)",
    )
    group.add_argument("--plot", type=Path, metavar="FILE.png", help="save the year as a picture")
    group.add_argument("--raw", action="store_true", help="methods before margin and rounding")
    parser.add_argument("--format", type=str.lower, choices=("table", "csv"), default="table")
    workbench.add_language(parser)


def _names(kind: str, text: str, known: Collection[str], base: str, others: list[str]) -> list[str]:
    """A list from the command line; one name alone, or `all`, is set against `base`."""
    words = [word for word in text.split(",") if word.strip()]
    if [word.strip().lower() for word in words] == ["all"]:
        names = [base, *others]
    else:
        names = [base] * (len(words) == 1) + [known_name(kind, word, known) for word in words]
    if len(set(names)) < 2:
        raise BadInput(f"name two different {kind}s to compare, separated by a comma")
    return list(dict.fromkeys(names))


def _comparisons(args: argparse.Namespace, mosque: dict[str, Any]) -> list[Comparison]:
    method, methods, suns = mosque["method"], args.methods, args.suns
    if methods is None and suns is None:
        methods, suns = ",".join((method, *_USUAL_METHODS)), "all"
    found = []
    if methods is not None:
        names = _names("method", methods, NAMES, method, _COMPLETE_METHODS)
        timetables = {
            name: workbench.timetable(settings.updated(mosque, {"method": name}), args.sun)
            for name in names
        }
        found.append(Comparison(phrase("workbench.methods", args.sun), timetables, args.raw))
    if suns is not None:
        names = _names("sun model", suns, SUNS, "full", list(SUNS))
        timetables = {name: workbench.timetable(mosque, name) for name in names}
        found.append(Comparison(phrase("workbench.suns", method), timetables, raw=True))
    return found


def _year_days(year: int) -> range:
    if not dates.FIRST_DATE.year <= year <= dates.LAST_DATE.year:
        span = f"{dates.FIRST_DATE.year} to {dates.LAST_DATE.year}"
        raise BadInput(f"--year must be from {span}, not {year}")
    return range(*(dates.to_day(datetime.date(year + n, 1, 1)) for n in (0, 1)))


def _save_plot(path: Path, heading: str, comparisons: list[Comparison], days: range) -> None:
    from istiwa_tools.reports import chart  # matplotlib is slow to load

    if path.suffix.lower() != ".png":
        raise BadInput(f"--plot writes a PNG picture: name a file that ends in .png, not {path}")
    try:
        chart.draw(heading, comparisons, days).savefig(path)
    except OSError as error:
        raise BadInput(f"can't write {path}: {error.strerror}") from error


def _listed_days(args: argparse.Namespace, mosque: dict[str, Any]) -> list[int]:
    """Those of --date or --monthly, or else today."""
    if args.monthly is None:
        texts = ",".join(args.date or []).replace(",", " ").split()
        if len(texts) > _MOST_DATES:
            raise BadInput(f"--date takes at most {_MOST_DATES} dates, not {len(texts)}")
        asked = texts or args.date or [None]
        return list(dict.fromkeys(workbench.days_from(text, mosque)[0] for text in asked))
    if args.date:
        raise BadInput("--monthly chooses the dates: give it a --year, not a --date")
    if not 1 <= args.monthly <= 31:
        raise BadInput(f"--monthly takes a day of the month, from 1 to 31, not {args.monthly}")
    year = dates.today(mosque).year if args.year is None else args.year
    return [
        day
        for day in _year_days(year)
        for date in [dates.from_day(day)]
        if date.day == min(args.monthly, calendar.monthrange(year, date.month)[1])
    ]


def _period(days: list[int]) -> str:
    first, last = dates.from_day(min(days)), dates.from_day(max(days))
    return phrase("workbench.dates", len(days), first, last) if days[1:] else weekday_date(first)


def run(args: argparse.Namespace) -> int:
    with speaking(args.language):
        print(_text(args), end="")
    return 0


def _text(args: argparse.Namespace) -> str:
    mosque = workbench.mosque(args, needs_place=not args.by_elevation, any_method=True)
    days = _listed_days(args, mosque)
    date = dates.from_day(days[0])
    if args.by_elevation:
        others = args.methods or args.suns or args.plot or args.year is not None
        if others or days[1:] or args.format != "table":
            raise BadInput("--by-elevation takes only a place and a --date")
        heading = f"{place_line(mosque)} · {date}\n\n" if mosque["latitude"] is not None else ""
        return heading + elevation.render(mosque, days[0], sun_named(args.sun))

    comparisons = _comparisons(args, mosque)
    tried = [one.method.row for each in comparisons for one in each.timetables.values()]
    if args.elevation and not any("dip" in fields for fields in tried):
        check_elevation({"elevation_m": 0}, mosque)
    year = date.year if args.year is None else args.year
    whole_year = _year_days(year) if not days[1:] and (args.plot or args.year is not None) else None
    saved = []
    if args.plot:
        _save_plot(args.plot, f"{place_line(mosque)} · {year}", comparisons, _year_days(year))
        saved.append(phrase("workbench.saved", args.plot) + "\n")
    if args.format == "csv":
        if any(one.has_estimates(whole_year or days) for one in comparisons):
            say("note", phrase("workbench.some_estimated"))
        return as_csv(comparisons, whole_year or days)
    if whole_year:
        heading, parts = str(year), [one.for_year(whole_year) for one in comparisons]
    else:
        heading, parts = _period(days), [one.for_days(days) for one in comparisons]
    return "\n".join([f"{place_line(mosque)} · {heading}\n", *parts, *saved])

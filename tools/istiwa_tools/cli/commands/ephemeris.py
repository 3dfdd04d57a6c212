"""`istiwa ephemeris`: the hourly solar table, with the columns of Kemenag's book."""

import argparse
import datetime
import json
from collections.abc import Callable

import numpy as np

from istiwa_tools import dates
from istiwa_tools.cli import workbench
from istiwa_tools.engine.full import delta_t_days, sun_at
from istiwa_tools.phrases import figures, phrase, speaking
from istiwa_tools.reports import terminal
from istiwa_tools.reports.notation import dms, duration, weekday_date

_JSON_FORMAT = 1
_HOURS = range(25)
# CSV name: the engine's name, decimals kept, how the table writes it.
_COLUMNS: dict[str, tuple[str, int, Callable[[float], str]]] = {
    "ecliptic_longitude_deg": ("geometric_longitude_deg", 6, dms),
    "ecliptic_latitude_arcsec": ("latitude_arcsec", 2, "{:.2f}″".format),
    "right_ascension_deg": ("right_ascension_deg", 6, dms),
    "declination_deg": ("declination_deg", 6, dms),
    "distance_au": ("distance_au", 7, "{:.7f}".format),
    "semidiameter_arcsec": ("semidiameter_arcsec", 2, lambda arcsec: dms(arcsec / 3600, 2)[2:]),
    "obliquity_deg": ("obliquity_deg", 6, dms),
    "equation_of_time_s": ("equation_of_time_s", 2, lambda seconds: duration(seconds, 1)),
}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--date", metavar="D", help="YYYY-MM-DD (default: today)")
    parser.add_argument("--format", choices=("table", "csv", "json"), default="table")
    parser.add_argument(
        "--time-scale",
        type=str.lower,
        choices=("ut", "tt"),
        default="ut",
        help="of the hours (default: ut); the book's figures are closest to tt",
    )
    workbench.add_language(parser)


def _table(date: datetime.date, time_scale: str, values: dict[str, list[float]]) -> str:
    headings = [phrase(f"workbench.{name}") for name in _COLUMNS]
    rows = [[phrase("workbench.hour", time_scale.upper()), *headings]]
    for hour in _HOURS:
        cells = (write(values[name][hour]) for name, (*_, write) in _COLUMNS.items())
        rows.append([str(hour), *(figures(cell).replace("-", "−") for cell in cells)])
    title, note = phrase("workbench.ephemeris", weekday_date(date)), phrase("workbench.geometric")
    return f"{title}\n\n{terminal.table(rows, '>' * len(rows[0]))}\n{note}"


def run(args: argparse.Namespace) -> int:
    date = dates.now().astimezone().date() if args.date is None else dates.parse_date(args.date)
    instants = workbench.checked_days(dates.to_day(date))[0] + np.array(_HOURS) / 24
    sun = sun_at(instants - delta_t_days(instants) * (args.time_scale == "tt"))
    values = {name: getattr(sun, column[0]) for name, column in _COLUMNS.items()}

    if args.format == "table":
        with speaking(args.language):
            print(_table(date, args.time_scale, values))
        return 0

    names = ["date", f"hour_{args.time_scale}", *_COLUMNS]
    texts = [
        [f"{values[name][hour]:z.{column[1]}f}" for name, column in _COLUMNS.items()]
        for hour in _HOURS
    ]
    if args.format == "csv":
        print(*names, sep=",")
        for hour in _HOURS:
            print(date, hour, *texts[hour], sep=",")
    else:
        records = ((str(date), hour, *map(float, texts[hour])) for hour in _HOURS)
        hours = [dict(zip(names, record, strict=True)) for record in records]
        print(json.dumps({"format": _JSON_FORMAT, "hours": hours}, indent=2))
    return 0

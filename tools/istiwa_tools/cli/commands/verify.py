"""`istiwa verify`: the firmware's times against the full engine, 2020–2099."""

import argparse
from typing import Any

from istiwa import BadInput, settings
from istiwa.hisab import TIMES
from istiwa_tools import dates
from istiwa_tools.cli import workbench
from istiwa_tools.engine import accuracy
from istiwa_tools.engine.full import SunTable
from istiwa_tools.geo import zones
from istiwa_tools.options.provision import add_settings
from istiwa_tools.reports import terminal
from istiwa_tools.reports.notation import method_line, place_line

# With no WHERE: Indonesia's ends and capital, then the edges of the two bands of the limits.
_SURVEY = (
    ("Sabang", 5.8926, 95.3238, "WIB"),
    ("Jakarta", -6.1702, 106.8314, "WIB"),
    ("Merauke", -8.4932, 140.4018, "WIT"),
    ("15° N", 15, -90, "-6"),
    ("15° S", -15, 30, "2"),
    ("45° N", 45, 8, "1"),
    ("45° S", -45, 170, "12"),
)
_SURVEY_EVERY_DAYS = 7


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_settings(parser)
    workbench.add_sun(parser)
    text = f"check every Nth day (default: 1 with WHERE, {_SURVEY_EVERY_DAYS} without)"
    parser.add_argument("--every", type=int, metavar="N", help=text)


def _survey(mosque: dict[str, Any]) -> list[dict[str, Any]]:
    keys = ("place", "latitude", "longitude", "zone", "zone_rule")
    points = ((*point, zones.posix_rule(point[-1])) for point in _SURVEY)
    return [settings.updated(mosque, dict(zip(keys, point, strict=True))) for point in points]


def run(args: argparse.Namespace) -> int:
    mosque = workbench.mosque(args, needs_place=False)
    placed = mosque["latitude"] is not None
    every = args.every if args.every is not None else 1 if placed else _SURVEY_EVERY_DAYS
    if not 1 <= every <= 365:
        raise BadInput(f"--every must be from 1 to 365 days, not {every}")
    mosques = [mosque] if placed else _survey(mosque)
    timetables = [workbench.timetable(one, args.sun) for one in mosques]
    days = accuracy.DAYS[::every]
    if placed:
        print(place_line(mosque))
    print(method_line(mosque, args.sun))
    span = f"{len(days):,} days of {accuracy.YEARS[0]}–{accuracy.YEARS[-1]}"
    print(f"Worst difference from the full engine on {span}, in seconds before rounding\n")

    sun = SunTable(days[0], days[-1])
    rows = [["", *TIMES[1:], "limit", "worst on"]]
    compared = faults = 0
    for timetable in timetables:
        worst = accuracy.worst_errors(timetable, days, sun)
        compared += sum(one.compared for one in worst.values())
        faults += sum(one.faults for one in worst.values())
        errors = [f"{worst[time].error_s:.2f}" if time in worst else "-" for time in TIMES[1:]]
        latitude = timetable.settings["latitude"]
        limit = f"{accuracy.limit_s(latitude):.2f}"
        if abs(latitude) > 45:
            limit += f" or {accuracy.GRAZING_ARCSEC}″ of altitude"
        date = dates.from_day(max(worst.values(), key=lambda one: one.error_s).day)
        rows.append(["" if placed else timetable.settings["place"], *errors, limit, str(date)])
    print(terminal.table(rows, "<" + ">" * 8))
    if by_rule := len(days) * len(timetables) * 7 - compared:
        print(f"{by_rule:,} times come from a rule rather than the sun, and were left out.")
    if faults:
        print(f"FAIL: {faults:,} of {compared:,} times are over the limit.")
        return 1
    print(f"OK: all {compared:,} times are within the limit.")
    return 0

"""`istiwa audit`: an existing timetable, or readings from a clock, against the right times."""

import argparse
import re
from functools import cache
from pathlib import Path
from typing import Any

from istiwa import BadInput, settings
from istiwa.hisab import authorities
from istiwa.hisab.schedule import Timetable
from istiwa_tools import dates
from istiwa_tools.audit import date_order, record, report, sheets
from istiwa_tools.audit.cells import DateParts
from istiwa_tools.audit.differences import compare, minutes_off
from istiwa_tools.audit.reader import read_file
from istiwa_tools.audit.sites import Site, zone_at
from istiwa_tools.cli import workbench
from istiwa_tools.geo import countries, zones
from istiwa_tools.notes import say
from istiwa_tools.options.method_options import authority_changes
from istiwa_tools.options.provision import add_settings
from istiwa_tools.phrases import phrase, speaking

_FORMATS = ("table", "json", "html")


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
    parser.add_argument("--date-order", choices=date_order.ORDERS)
    parser.add_argument(
        "--tolerance",
        type=int,
        default=2,
        metavar="MIN",
        help="how far a time may err on the safe side (default: 2)",
    )
    parser.add_argument("--format", type=str.lower, choices=_FORMATS, default="table")
    parser.add_argument("--name", help="the mosque's or the district's, for html")
    workbench.add_language(parser, "English, and for html the authority's")


def _given_date(text: str | None) -> DateParts:
    if text is None:
        return DateParts()
    if not re.fullmatch(r"\d{4}(-\d\d?){0,2}", text):
        raise BadInput(f"can't read --date {text!r}: write YYYY, YYYY-MM or YYYY-MM-DD")
    missing = 2 - text.count("-")
    date = dates.parse_date(text + "-01" * missing)
    return DateParts(None if missing else date.day, None if missing > 1 else date.month, date.year)


def _mosque(args: argparse.Namespace, **flags: str | None) -> dict[str, Any]:
    return workbench.mosque(argparse.Namespace(**vars(args) | flags))


def _usual_language(args: argparse.Namespace, given: dict[str, Any] | None) -> str:
    if given:
        return str(given["language"])
    by_zone = countries.authority_in(zones.canonical_name(args.tz or "WIB"))
    return str(authorities.row(authority_changes(args).get("authority", by_zone))["language"])


def run(args: argparse.Namespace) -> int:
    if args.tolerance < 0:
        raise BadInput(f"--tolerance must be 0 or more minutes, not {args.tolerance}")
    if args.name is not None and args.format != "html":
        raise BadInput("--name heads the printed report: add --format html")
    # A file with coordinates needs only --tz.
    with speaking(args.language):
        given = _mosque(args) if args.place or args.lat or args.lon or args.settings else None
    usual = _usual_language(args, given) if args.format == "html" else None
    with speaking(args.language or usual):
        return _audit(args, given)


def _audit(args: argparse.Namespace, given: dict[str, Any] | None) -> int:
    @cache
    def mosque_at(site: Site | None) -> dict[str, Any]:
        if not site:
            return given or _mosque(args)
        zone = zone_at(site, given["zone"] if given else args.tz and zones.canonical_name(args.tz))
        return _mosque(
            args, place=None, lat=f"{site.latitude:f}", lon=f"{site.longitude:f}", tz=zone
        )

    @cache
    def timetable_at(site: Site | None) -> Timetable:
        return workbench.timetable(mosque_at(site), args.sun)

    date, year = _given_date(args.date), dates.today(given or settings.defaults()).year
    asar = given["asar"] if given else args.asar or "syafii"
    off = minutes_off(timetable_at)
    readings, notes = read_file(args.file, date, year, args.date_order, off, asar)
    if args.format == "html":
        record.check_size(readings)
    for note in notes:
        say("note", note)
    found = report.findings_of(compare(readings, timetable_at, args.tolerance), mosque_at)
    if args.format == "html":
        name = args.name or (given["mosque_name"] if given and len(found) == 1 else "")
        visit = record.Visit(name, args.file.name, args.sun, args.tolerance, notes, timetable_at)
        print(record.document(found, visit).html(), end="")
    else:
        write = report.as_json if args.format == "json" else report.as_text
        references = (_reference(mosque_at(findings.site), findings.site) for findings in found)
        print(write(found, "; ".join(dict.fromkeys(references))))
    return int(any(findings.faulty for findings in found))


def _reference(mosque: dict[str, Any], site: Site | None) -> str:
    where = mosque["place"] or f"{mosque['latitude']:.4f}, {mosque['longitude']:.4f}"
    where = phrase("audit.own_point") if site else where
    return phrase("audit.reference", mosque["method"], where, mosque["zone"])

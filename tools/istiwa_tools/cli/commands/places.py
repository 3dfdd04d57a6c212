"""`istiwa places`: search Kemenag's timetable places."""

import argparse
import csv
import json
import sys

from istiwa_tools.geo import places
from istiwa_tools.notes import say

_COLUMNS = ("place", "province", "zone", "latitude", "longitude", "class", "doubt")


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("words", nargs="*", help="parts of a name or a province (default: all)")
    parser.add_argument("--format", choices=("table", "csv", "json"), default="table")
    parser.epilog = places.FITTED


def _print_table(found: list[places.Place]) -> None:
    name_width = max(len(place.name) for place in found)
    province_width = max(len(place.province) for place in found)
    for place in found:
        print(
            f"{place.name:{name_width}}  {place.province:{province_width}}  {place.zone:4}"
            f"  {place.latitude:8.4f}  {place.longitude:8.4f}  {place.place_class}"
            + (f"  (in doubt: {place.doubt})" if place.doubt else "")
        )


def run(args: argparse.Namespace) -> int:
    text = " ".join(args.words)
    found = places.search(text)
    if not found:
        raise places.unknown_place(text)
    rows = [
        (p.name, p.province, p.zone, p.latitude, p.longitude, p.place_class, p.doubt) for p in found
    ]
    if args.format == "csv":
        csv.writer(sys.stdout, lineterminator="\n").writerows([_COLUMNS, *rows])
    elif args.format == "json":
        print(json.dumps([dict(zip(_COLUMNS, row, strict=True)) for row in rows], indent=2))
    else:
        _print_table(found)
    sys.stdout.flush()
    say("note", places.FITTED)
    return 0

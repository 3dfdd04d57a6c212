"""`istiwa eclipses`: those of a year that can be seen from a place."""

import argparse
import datetime
from typing import Any

from istiwa import BadInput
from istiwa_tools import dates
from istiwa_tools.engine import eclipses
from istiwa_tools.engine.eclipses import Eclipse
from istiwa_tools.falak import site as sites
from istiwa_tools.falak.site import Site
from istiwa_tools.reports.document import Block, Heading, Table

_YEARS = range(dates.FIRST_DATE.year, dates.LAST_DATE.year + 1)


def add_arguments(parser: argparse.ArgumentParser) -> None:
    sites.add_arguments(parser)
    parser.add_argument("--year", type=int, metavar="YYYY", help="default: this one")


def _events(eclipse: Eclipse) -> dict[str, float]:
    events = {"maximum": eclipse.maximum}
    for name, (start, end) in eclipse.phases.items():
        events |= {name + "_begins": start, name + "_ends": end}
    return dict(sorted(events.items(), key=lambda event: event[1]))


def _data(site: Site, eclipse: Eclipse) -> dict[str, Any]:
    start, end = eclipse.seen.get("partial") or eclipse.seen["penumbral"]
    return {
        "kind": eclipse.kind,
        "type": eclipse.type,
        "maximum": site.iso(eclipse.maximum),
        "magnitude": round(eclipse.magnitude, 4),
        "altitude_deg": round(eclipse.altitude_deg(eclipse.maximum), 1),
        "contacts": {
            name: site.iso(at) for name, at in _events(eclipse).items() if name != "maximum"
        },
        "visible_from": site.iso(start),
        "visible_until": site.iso(end),
        "prayer": "partial" in eclipse.seen,
    }


def _blocks(site: Site, eclipse: Eclipse) -> list[Block]:
    day = site.day(eclipse.maximum)
    rows = []
    for name, at in _events(eclipse).items():
        down = eclipse.sky.limb_above_horizon_deg(eclipse.body, at) < 0
        altitude = site.number(eclipse.altitude_deg(at), 0) + "°"
        rows.append(
            (site.say(name), site.time(at, day), site.say("below_horizon") if down else altitude)
        )
    magnitude = "penumbral_magnitude" if eclipse.type == "penumbral" else "magnitude"
    text = site.say(magnitude, site.number(eclipse.magnitude, 3)) + " "
    if span := eclipse.seen.get("partial"):
        text += site.say(eclipse.kind + "_prayer", *(site.time(at, day) for at in span))
    else:
        text += site.say("no_prayer")
    return [
        Heading(f"{site.say(f'{eclipse.type}_{eclipse.kind}')}: {site.date(day)}"),
        Table(rows, [site.say(key) for key in ("phase", "time", "height")]),
        text,
    ]


def run(args: argparse.Namespace) -> int:
    site = Site(args)
    year = dates.today(site.settings).year if args.year is None else args.year
    if year not in _YEARS:
        raise BadInput(f"--year must be a Gregorian one from {_YEARS[0]} to {_YEARS[-1]}")
    first = dates.to_day(datetime.date(year, 1, 1))
    found = eclipses.visible(first - 1, first + 367, *site.place)
    found = [eclipse for eclipse in found if site.local(eclipse.maximum).year == year]
    blocks = [block for eclipse in found for block in _blocks(site, eclipse)]
    return site.publish(
        site.say("eclipses_title", year),
        blocks or [site.say("no_eclipse")],
        [_data(site, eclipse) for eclipse in found],
    )

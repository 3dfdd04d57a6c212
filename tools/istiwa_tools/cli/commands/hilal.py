"""`istiwa hilal`: the Moon on the evenings that decide when a Hijri month begins."""

import argparse
import dataclasses
import math
import re
from functools import partial
from typing import Any

from istiwa import BadInput
from istiwa.hisab.hijri import Hijri
from istiwa_tools import dates
from istiwa_tools.cli import workbench
from istiwa_tools.engine import hilal
from istiwa_tools.engine.moon import Evening
from istiwa_tools.falak import hilal_map, sketches
from istiwa_tools.falak import site as sites
from istiwa_tools.falak.site import Site
from istiwa_tools.reports import hijri_options
from istiwa_tools.reports.document import Block, Heading, Picture, Table
from istiwa_tools.words import CALENDARS

_YEARS = range(1318, 1626)  # wholly within the engine's dates
_FURTHEST_DAYS = 3  # of --date, from the conjunction
_ANGLES = (
    "altitude", "unrefracted_altitude", "geocentric_altitude", "elongation",
    "topocentric_elongation", "azimuth", "sun_azimuth",
)  # fmt: skip


def add_arguments(parser: argparse.ArgumentParser) -> None:
    sites.add_arguments(parser)
    parser.add_argument(
        "--month", metavar="YEAR-MONTH", help="the Hijri month that begins: 1448-9 (default: next)"
    )
    parser.add_argument("--date", metavar="D", help="the evening (default: that of the 29th)")
    hijri_options.add_calendar(parser)


def _month(args: argparse.Namespace, site: Site, calendar: Hijri) -> tuple[int, int]:
    if args.month is None:
        day = workbench.days_from(args.date, site.settings)[0]
        year, month, _ = calendar.date(day - _FURTHEST_DAYS * bool(args.date))
        return year + month // 12, month % 12 + 1
    found = re.fullmatch(r"(\d{4})[-/](0?[1-9]|1[0-2])", args.month.strip())
    if not found or int(found[1]) not in _YEARS:
        raise BadInput(
            f"can't read --month {args.month!r}: give a Hijri year from {_YEARS[0]} to "
            f"{_YEARS[-1]} and a month from 1 to 12, such as 1448-9 for Ramadan"
        )
    return int(found[1]), int(found[2])


class _Night:
    def __init__(self, site: Site, day: int, born: float) -> None:
        self.day = day
        # East of the date line's meridian, a civil date may be the Sun's next one.
        self.sun_day = 2 * day - site.day(day + 0.5 - site.point[1] / 360)
        sky = Evening(self.sun_day, *site.place)
        if math.isnan(sky.sunset):
            raise BadInput(f"the sun doesn't rise and set there on {dates.from_day(day)}")
        self.moon = hilal.crescent(sky, born)
        self.verdicts = hilal.verdicts(sky, self.moon, day)

    def data(self, site: Site) -> dict[str, Any]:
        values = {
            name: site.iso(value) if name in ("sunset", "moonset") else value and round(value, 4)
            for name, value in dataclasses.asdict(self.moon).items()
        }
        return {"date": str(dates.from_day(self.day))} | values | {"verdicts": self.verdicts}

    def figures(self, site: Site) -> dict[str, str]:
        moon = self.moon
        hours, minutes = divmod(round(abs(moon.age_h) * 60), 60)
        lag = "–" if moon.lag_min is None else site.say("minutes", site.number(moon.lag_min, 1))
        return {
            "sunset": site.time(moon.sunset, self.day),
            "moonset": site.time(moon.moonset, self.day),
            "lag": lag,
            "age": "−" * (moon.age_h < 0) + site.say("hours", hours, minutes),
            **{name: site.angle(getattr(moon, name + "_deg")) for name in _ANGLES},
            "illuminated": site.number(moon.illuminated_percent) + "%",
        }

    def judged(self, site: Site) -> dict[str, str]:
        said = {
            name: site.say(verdict if isinstance(verdict, str) else ("not_met", "met")[verdict])
            for name, verdict in self.verdicts.items()
        }
        if self.verdicts["wujudul_hilal"] and self.moon.odeh_v is not None:
            said["odeh"] += f" (V = {site.number(self.moon.odeh_v)})"
        return said


def run(args: argparse.Namespace) -> int:
    site = Site(args, hijri_options.calendar_changes(args))
    calendar = Hijri(site.settings)
    year, month = _month(args, site, calendar)
    index = 12 * year + month - 1
    first_day = calendar.start(index)
    born = hilal.conjunction(first_day)
    tabled = year in hijri_options.table_years(calendar)
    day = calendar.start(index - 1) + 28 if tabled else site.day(born)
    if args.date is not None:
        day = workbench.days_from(args.date, site.settings)[0]
        if abs(day - site.day(born)) > _FURTHEST_DAYS:
            raise BadInput(
                f"that month's conjunction is on {site.local(born):%Y-%m-%d}: give a --date "
                f"within {_FURTHEST_DAYS} days of it"
            )
    first, second = _Night(site, day, born), _Night(site, day + 1, born)
    # The pictures are of the first evening on which there is something to look for.
    drawn = first if first.verdicts["wujudul_hilal"] or args.date else second

    def table(label: str, one: dict[str, str], other: dict[str, str]) -> Table:
        rows = [(site.say(name), one[name], other[name]) for name in one]
        return Table(rows, (site.say(label), site.date(day), site.date(day + 1)))

    facts = [(site.say("conjunction"), f"{site.date(site.day(born))}, {site.time(born)}")]
    if tabled:
        name = CALENDARS[site.settings["hijri_calendar"]]
        facts.append((site.say("first_day", name), site.date(first_day)))
    evening = site.date(drawn.day)
    blocks: list[Block] = [
        Table(facts),
        table("at_sunset", first.figures(site), second.figures(site)),
        Heading(site.say("verdicts")),
        table("criterion", first.judged(site), second.judged(site)),
        site.say("only_hisab"),
        Picture(
            site.say("horizon", evening), partial(sketches.horizon, site, drawn.moon), (4.6, 2.9)
        ),
        Picture(site.say("map", evening), partial(hilal_map.draw, site, drawn.sun_day), (7.1, 6.2)),
    ]
    data = {
        "year": year,
        "month": month,
        "conjunction": site.iso(born),
        "first_day": str(dates.from_day(first_day)) if tabled else None,
        **first.data(site),
        "next_evening": second.data(site),
    }
    name = f"{site.words.hijri_months[month - 1]} {site.words.say('hijri_year', year)}"
    return site.publish(site.say("hilal_title", name), blocks, data)

"""What the three reports share: their flags, the place, its clock and its words."""

import argparse
import datetime
import json
from collections.abc import Sequence
from typing import Any

from istiwa import BadInput, settings
from istiwa_tools import dates, languages
from istiwa_tools.geo import zones
from istiwa_tools.options.method_options import add_authority, authority_changes
from istiwa_tools.options.provision import Given
from istiwa_tools.options.settings_file import read_settings
from istiwa_tools.options.where import add_where, where_changes
from istiwa_tools.reports.document import Block, Document
from istiwa_tools.reports.notation import dms
from istiwa_tools.words import LANGUAGES

_JSON_FORMAT = 1


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_where(parser)
    parser.add_argument("--settings", metavar="FILE", help="a clock's backup, in place of WHERE")
    add_authority(parser)
    parser.add_argument("--name", help="the mosque's name")
    parser.add_argument("--language", choices=list(LANGUAGES), help="default: the authority's")
    parser.add_argument("--format", choices=("table", "json", "html"), default="table")


class Site:
    def __init__(self, args: argparse.Namespace, more: dict[str, Any] | None = None) -> None:
        given = {"mosque_name": args.name, "language": args.language}
        named = {key: value for key, value in given.items() if value is not None}
        in_file = {} if args.settings is None else read_settings(args.settings)
        named |= where_changes(args, placed=in_file.get("latitude") is not None)
        named |= authority_changes(args) | (more or {})
        self.settings = Given(in_file, named).over(settings.defaults())
        if self.settings["latitude"] is None:
            raise BadInput("say where: --place NAME, or --lat DEG --lon DEG --tz ZONE")
        self.format = args.format
        self.point: tuple[float, float] = self.settings["latitude"], self.settings["longitude"]
        self.place = (*self.point, self.settings["elevation_m"])
        self.words = LANGUAGES[self.settings["language"]]
        self._zone = zones.zone_of(self.settings)

    def say(self, key: str, *values: object) -> str:
        text: str = languages.read(self.settings["language"])["falak"][key]
        return text.format(*values)

    def local(self, at: float) -> datetime.datetime:
        """`at` is in days since 2000-01-01 00:00 UT."""
        utc_s = round(at * 86400)
        offset = datetime.timezone(datetime.timedelta(seconds=self._zone.offset_s(utc_s)))
        return (zones.EPOCH + datetime.timedelta(seconds=utc_s)).astimezone(offset)

    def day(self, at: float) -> int:
        return dates.to_day(self.local(at).date())

    def iso(self, at: float | None) -> str | None:
        return None if at is None else self.local(at).isoformat()

    def date(self, day: int) -> str:
        date = dates.from_day(day)
        weekday, month = self.words.weekdays[date.weekday()], self.words.months[date.month - 1]
        return f"{weekday}, {date.day} {month} {date.year}"

    def time(self, at: float | None, day: int | None = None) -> str:
        """It ends in +1 or −1 if it isn't on `day`."""
        if at is None:
            return "–"
        apart = 0 if day is None else self.day(at) - day
        return f"{self.local(at):%H:%M:%S}" + f" {apart:+}".replace("-", "−") * bool(apart)

    def number(self, value: float, decimals: int = 2) -> str:
        text = f"{value:z.{decimals}f}".replace("-", "−")
        return text.replace(".", self.words.say("decimal_mark"))

    def angle(self, degrees: float, decimals: int = 2) -> str:
        return f"{self.number(degrees, decimals)}° ({dms(degrees, 0)})"

    def _line(self) -> str:
        north, east = self.point
        compass, chosen = self.words.compass, self.settings
        point = f"{dms(abs(north), 0)} {compass[north < 0]}, "
        point += f"{dms(abs(east), 0)} {compass[2 + (east < 0)]}"
        parts = (chosen["mosque_name"], chosen["place"], point, chosen["zone"])
        return "".join(c if c.isprintable() else " " for c in " · ".join(filter(None, parts)))

    def publish(self, title: str, blocks: Sequence[Block], data: dict[str, Any] | list[Any]) -> int:
        document = Document(self.settings["language"], title, self._line(), blocks)
        if self.format == "table":
            document.show()
        elif self.format == "html":
            print(document.html(), end="")
        elif isinstance(data, list):
            print(json.dumps(data, indent=2))
        else:
            where = {key: self.settings[key] for key in ("place", "latitude", "longitude", "zone")}
            print(json.dumps({"format": _JSON_FORMAT} | where | data, indent=2))
        return 0

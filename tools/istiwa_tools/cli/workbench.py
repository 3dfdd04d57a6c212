"""What the workbench's commands share: a mosque from the flags, its timetable, and its days."""

import argparse
from typing import Any

from istiwa import BadInput, settings
from istiwa.hisab.schedule import Timetable
from istiwa.languages import LANGUAGES
from istiwa_tools import dates
from istiwa_tools.dates import FIRST_DATE, LAST_DATE
from istiwa_tools.engine.suns import SUNS, sun_named
from istiwa_tools.geo import zones
from istiwa_tools.options.choices import say_choices
from istiwa_tools.options.provision import given_settings


def add_sun(parser: argparse.ArgumentParser) -> None:
    text = f"{', '.join(SUNS)} (default: lean, the firmware's)"
    parser.add_argument("--sun", metavar="S", type=str.lower, default="lean", help=text)


def add_language(parser: argparse.ArgumentParser, default: str = "English") -> None:
    text = f"of the words, not of CSV's or JSON's keys (default: {default})"
    parser.add_argument("--language", type=str.lower, choices=LANGUAGES, help=text)


def mosque(
    args: argparse.Namespace,
    needs_place: bool = True,
    any_method: bool = False,
    more: dict[str, Any] | None = None,
) -> dict[str, Any]:
    """Whole settings from the flags of `provision.add_settings`, and `more` from others."""
    given = given_settings(args, any_method=any_method, more=more)
    chosen = given.over(settings.defaults())
    if needs_place and chosen["latitude"] is None:
        raise BadInput("say where: --place NAME, or --lat DEG --lon DEG --tz ZONE")
    if not any_method:
        say_choices(given, chosen, schedule="table" in args)
    # Only a command that takes --table follows one: the others are about the reckoning.
    return chosen if "table" in args else chosen | {"timetable": []}


def timetable(chosen: dict[str, Any], sun: str = "lean") -> Timetable:
    return Timetable(chosen, sun_named(sun), zones.zone_of(chosen))


def checked_days(first_day: int, count: int = 1) -> range:
    if count < 1:
        raise BadInput(f"--days must be at least 1, not {count}")
    if not dates.to_day(FIRST_DATE) <= first_day <= dates.to_day(LAST_DATE) - count + 1:
        raise BadInput(f"dates must lie from {FIRST_DATE} to {LAST_DATE}")
    return range(first_day, first_day + count)


def days_from(date: str | None, chosen: dict[str, Any], count: int = 1) -> range:
    """`count` days from a date as typed, or from today at the mosque."""
    first = dates.today(chosen) if date is None else dates.parse_date(date)
    return checked_days(dates.to_day(first), count)

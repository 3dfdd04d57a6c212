"""The flags that make a clock one mosque's, beyond its place and method."""

import argparse
from typing import Any

from istiwa.languages import LANGUAGES
from istiwa_tools.options.settings_file import checked_changes, read_style
from istiwa_tools.reports import hijri_options


def add_style(parser: argparse._ActionsContainer) -> None:
    text = "take the pages, theme and sound, and nothing else, from this style or backup"
    parser.add_argument("--style", metavar="FILE", help=text)


def given_style(args: argparse.Namespace) -> dict[str, Any]:
    return {} if args.style is None else read_style(args.style)


def add_mosque(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group("the mosque")
    group.add_argument("--name", help="as the panel shows it")
    group.add_argument(
        "--language", type=str.lower, choices=LANGUAGES, help="default: the authority's"
    )
    add_style(group)
    hijri_options.add_calendar(parser)


def mosque_changes(args: argparse.Namespace) -> dict[str, Any]:
    given = {"mosque_name": args.name, "language": args.language}
    named = {key: value for key, value in given.items() if value is not None}
    return checked_changes(named) | hijri_options.calendar_changes(args)

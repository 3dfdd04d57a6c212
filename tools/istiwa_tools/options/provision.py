"""The options that several commands share: which board, and the mosque's settings."""

import argparse
from dataclasses import dataclass
from typing import Any

from istiwa import BadInput, settings
from istiwa.hisab import authorities, methods
from istiwa.settings.slips import check_location
from istiwa.settings.whole import finish
from istiwa_tools import dates
from istiwa_tools.boards import board_names
from istiwa_tools.boards.sizes import check_fits
from istiwa_tools.geo import countries
from istiwa_tools.notes import say
from istiwa_tools.options.jamaah_option import following, jamaah_changes
from istiwa_tools.options.method_options import add_method, method_changes
from istiwa_tools.options.settings_file import read_settings
from istiwa_tools.options.where import add_where, where_changes


def add_board(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--board", required=True, help=f"{', '.join(board_names())}, or your own .toml file"
    )


def add_settings(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--settings", metavar="FILE", help="from `istiwa backup`; the options below override it"
    )
    add_where(parser)
    add_method(parser)


@dataclass(frozen=True)
class Given:
    """Only the settings that the person named."""

    in_file: dict[str, Any]
    by_flags: dict[str, Any]

    def changes(self, current: dict[str, Any]) -> dict[str, Any]:
        """With what a new place, authority or method brings, where the person hasn't chosen.

        A flag that names one time leaves the others as the file, or `current`, has them.
        """
        changes = self.in_file | self.by_flags
        for key in self.by_flags.keys() & self.in_file.keys() & {"margin_min", "correction_min"}:
            changes[key] = self.in_file[key] | self.by_flags[key]
        if table := self.by_flags.get("iqomah_table"):  # next year's may come early
            changes["iqomah_table"] = following(
                current["iqomah_table"], table, dates.today(current)
            )
        if "zone_rule" in changes and "latitude" not in changes and current["latitude"] is not None:
            point = current["latitude"], current["longitude"]
            if slip := check_location(*point, changes["zone_rule"]):
                say("warning", slip)
        before, named = current, set(changes)
        if authorities.is_backup(self.in_file):  # it stands for a clock, which the flags change
            changes.setdefault("authority", "")
            before, named = current | {"authority": ""} | self.in_file, set(self.by_flags)
        chosen = current | changes
        usual, was = map(countries.authority_at, (chosen, before))
        return changes | dict(finish(authorities.brought(before, chosen, named, usual, was)))

    def over(self, current: dict[str, Any]) -> dict[str, Any]:
        """A table is only carried along: table_option checks it, unless a flag replaces it."""
        changes = self.changes(current)
        table: dict[str, Any] = {"timetable": changes.pop("timetable", current["timetable"])}
        return dict(settings.updated(current | {"timetable": []}, changes, [])) | table


def given_settings(
    args: argparse.Namespace,
    default_place: str | None = None,
    any_method: bool = False,
    more: dict[str, Any] | None = None,
) -> Given:
    """Checked before anything is done with them. With `any_method`, others will be tried too.

    `more` are from a command's other flags.
    """
    in_file = {} if args.settings is None else read_settings(args.settings)
    placed = in_file.get("latitude") is not None
    method = method_changes(args, in_file.get("method")) | (more or {})
    given = Given(in_file, where_changes(args, None if placed else default_place, placed) | method)
    chosen = given.over(settings.defaults())
    if not any_method:
        check_elevation(given, chosen)
    if table := jamaah_changes(args, chosen):
        given = Given(given.in_file, given.by_flags | table)
        given.over(settings.defaults())
    return given


def check_elevation(given: Given, chosen: dict[str, Any]) -> None:
    """A backup keeps the one that its clock had."""
    kept = authorities.is_backup(given.in_file) and "elevation_m" not in given.by_flags
    if not kept:
        methods.check_elevation({"elevation_m": 0}, chosen)


def check_panels_fit(board: dict[str, Any], chosen: dict[str, Any]) -> None:
    if "panel" not in board:
        return
    try:
        check_fits(board["panel"], chosen)
    except BadInput as error:
        text = f"the setting {error.field} doesn't suit this board: {error}"
        raise BadInput(text, error.code, error.field) from None


def place_text(settings: dict[str, Any]) -> str:
    point = f"{settings['latitude']:.4f}, {settings['longitude']:.4f}"
    where = f"{settings['place']} ({point})" if settings["place"] else point
    text = f"{where}, {settings['zone'] or settings['zone_rule']}, method {settings['method']}"
    return text + f", authority {settings['authority']}" * bool(settings["authority"])

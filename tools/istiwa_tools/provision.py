"""The options that several commands share: which board, and the mosque's settings."""

import argparse
from typing import Any

from istiwa import settings
from istiwa_tools.boards import board_names
from istiwa_tools.method_options import add_method, method_changes
from istiwa_tools.settings_file import read_settings
from istiwa_tools.where import add_where, where_changes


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


def settings_changes(args: argparse.Namespace) -> dict[str, Any]:
    """Only what the person named, checked before anything is done with it."""
    changes = {} if args.settings is None else read_settings(args.settings)
    placed = changes.get("latitude") is not None
    changes |= where_changes(args, placed=placed) | method_changes(args)
    settings.updated(settings.defaults(), changes)
    return changes

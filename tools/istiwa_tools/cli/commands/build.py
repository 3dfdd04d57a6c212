"""`istiwa build`: write the files that `deploy` would install."""

import argparse
from pathlib import Path

from istiwa import BadInput, settings
from istiwa_tools import style
from istiwa_tools.boards import load_board
from istiwa_tools.build.slots import KEY
from istiwa_tools.build.tree import build_tree, replace_tree
from istiwa_tools.cli.mosque_options import add_mosque, given_style, mosque_changes
from istiwa_tools.options.choices import say_choices, say_missing_parts
from istiwa_tools.options.key_option import add_key, given_key
from istiwa_tools.options.provision import (
    add_board,
    add_settings,
    check_panels_fit,
    given_settings,
    place_text,
)
from istiwa_tools.options.table_option import add_table, table_changes


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_board(parser)
    parser.add_argument(
        "--out", required=True, type=Path, metavar="DIR", help="an earlier build there is replaced"
    )
    add_settings(parser)
    add_mosque(parser)
    add_table(parser)
    add_key(parser)


def run(args: argparse.Namespace) -> int:
    board = load_board(args.board)
    given = given_settings(args, more=mosque_changes(args))
    chosen = given.over(settings.defaults())
    chosen |= table_changes(args.table, chosen)
    chosen = style.applied(given_style(args), board, chosen)
    check_panels_fit(board, chosen)
    say_choices(given, chosen)
    say_missing_parts(given, board)
    data = {}
    if given.in_file or given.by_flags or args.style:
        data["settings.json"] = settings.stored_form(chosen)
    key = given_key(args, board)
    files = build_tree(board) | ({KEY: key} if key else {})
    try:
        replace_tree(files, args.out, data)
    except OSError as error:
        raise BadInput(f"can't write to {error.filename or args.out}: {error.strerror}") from None
    files |= data
    print(f"{len(files)} files, {sum(map(len, files.values())) / 1024:.0f} KB, in {args.out}")
    if chosen["latitude"] is not None:
        print(f"settings.json: {place_text(chosen)}")
    elif not data:
        print("no settings: a new clock will wait to be set up, and a running one keeps its own")
    return 0

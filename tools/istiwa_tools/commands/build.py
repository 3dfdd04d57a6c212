"""`istiwa build`: write the files that `deploy` would install."""

import argparse
from pathlib import Path

from istiwa import BadInput, settings
from istiwa_tools.boards import load_board
from istiwa_tools.provision import add_board, add_settings, settings_changes
from istiwa_tools.tree import build_tree, replace_tree


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_board(parser)
    parser.add_argument(
        "--out", required=True, type=Path, metavar="DIR", help="other files there are kept"
    )
    add_settings(parser)


def run(args: argparse.Namespace) -> int:
    board = load_board(args.board)
    data = {}
    if changes := settings_changes(args):
        data["settings.json"] = settings.stored_form(settings.updated(settings.defaults(), changes))
    files = build_tree(board)
    try:
        replace_tree(files, args.out, data)
    except OSError as error:
        raise BadInput(f"can't write to {error.filename or args.out}: {error.strerror}") from None
    files |= data
    print(f"{len(files)} files, {sum(map(len, files.values())) / 1024:.0f} KB, in {args.out}")
    return 0

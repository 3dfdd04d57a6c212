import argparse

from istiwa import BadInput
from istiwa_tools.boards import board_names, board_text, load_board
from istiwa_tools.boards.wiring import describe


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "board", nargs="?", metavar="NAME|FILE", help="a board's name, or your own .toml file"
    )
    parser.add_argument(
        "--toml", action="store_true", help="print the file itself, to start your own from"
    )


def run(args: argparse.Namespace) -> int:
    if args.board is None:
        if args.toml:
            raise BadInput("--toml needs a board, as in: istiwa boards esp32-p10 --toml")
        width = max(map(len, board_names()))
        for name in board_names():
            print(f"{name:{width}}  {load_board(name)['description']}")
    elif args.toml:
        print(board_text(args.board), end="")
    else:
        board = load_board(args.board)
        print(": ".join(filter(None, (board["name"], board["description"]))), end="\n\n")
        print(describe(board))
    return 0

"""`istiwa flash`: put MicroPython itself on a board."""

import argparse
from pathlib import Path

from istiwa import BadInput
from istiwa_tools.boards import load_board
from istiwa_tools.boards.chips import chip_of
from istiwa_tools.device import flashing, images, ports
from istiwa_tools.options.provision import add_board


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_board(parser)
    ports.add_port(parser)
    parser.add_argument("--drive", type=Path, help="a Pico's drive (default: search)")
    parser.add_argument(
        "--image", help="an official image, as a file or URL (default: download MicroPython 1.29)"
    )
    parser.add_argument("--yes", action="store_true", help="don't ask before erasing")


def _confirm(warning: str) -> None:
    try:
        answer = input(f"{warning} If it is a clock, run `istiwa backup` first.\nGo on? [y/N] ")
    except EOFError:
        print()
        raise BadInput("nothing was erased: there is no terminal to ask on, so add --yes") from None
    if answer.strip().lower() not in ("y", "yes", "ya"):
        raise BadInput("nothing was erased, as the answer was not yes")


def run(args: argparse.Namespace) -> int:
    board = load_board(args.board)
    chip = chip_of(board)
    if chip.port == "esp32":
        if args.drive:
            raise BadInput("an ESP32 has no drive: it is flashed through --port")
        port = args.port or ports.find_port("esp32")
        ports.check_port(port)
        warning = f"This erases everything on the {chip.label} on {port}."
    else:
        if args.port:
            raise BadInput("a Pico is flashed through its drive: leave out --port")
        drive = flashing.find_drive(args.drive, chip)
        warning = f"This erases the program on the Pico at {drive}, and may erase its files."
    source = args.image or images.official_url(board)
    print(f"Reading {source}", flush=True)
    image = images.load_image(source, board)
    if not args.yes:
        _confirm(warning)
    if chip.port == "esp32":
        flashing.flash_esp32(port, image, board["chip"])
    else:
        flashing.flash_pico(drive, image)
    print(f"MicroPython is on the board. Next: istiwa deploy --board {args.board}")
    if chip.port == "rp2":
        print("A Pico keeps its files: if it was another mosque's clock, add --fresh to that.")
    return 0

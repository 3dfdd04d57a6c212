"""`istiwa release`: make a key, or a signed update that a takmir installs from a phone."""

import argparse
from pathlib import Path

from istiwa import VERSION, BadInput
from istiwa_tools.boards import load_board
from istiwa_tools.boards.chips import chip_of
from istiwa_tools.build import signing
from istiwa_tools.build.tree import release_files, wiring_of
from istiwa_tools.device import p10_scan


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--board", help="the board file that the clocks were deployed with")
    parser.add_argument("--key", type=Path, help="the private key")
    parser.add_argument("--out", type=Path, metavar="FILE", help="such as istiwa-1.1.0.bin")
    parser.add_argument("--new-key", type=Path, metavar="KEY", help="write KEY and KEY.pub instead")
    p10_scan.add_columns(parser)


def run(args: argparse.Namespace) -> int:
    given = [value is not None for value in (args.board, args.key, args.out)]
    if args.new_key and not any(given):
        public = signing.new_key(args.new_key)
        print(f"{args.new_key} signs updates: keep it secret, and keep a copy")
        print(f"{public} is for clocks: istiwa deploy --key {public}")
        return 0
    if args.new_key or not all(given):
        raise BadInput("give --board, --key and --out; or --new-key alone")
    board, key = load_board(args.board), signing.private_key(args.key)
    if not board["radio"]:
        raise BadInput(f"{board['name']} has no radio, so no phone can update it: use deploy")
    if scan := p10_scan.asked_scan(args, board):
        board["panel"] |= scan
    data = signing.update_file(
        release_files(board), wiring_of(board), chip_of(board).architecture, key
    )
    try:
        if args.out.exists():
            with args.out.open("rb") as file:
                if file.read(8) != data[:8]:
                    raise BadInput(f"{args.out} exists, and is no update: choose another --out")
        args.out.write_bytes(data)
    except OSError as error:
        raise BadInput(f"can't write {args.out}: {error.strerror}") from None
    print(f"Istiwa {VERSION} for {board['name']}, {len(data) / 1024:.0f} KB, in {args.out}")
    return 0

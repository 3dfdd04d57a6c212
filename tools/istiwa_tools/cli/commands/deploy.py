"""`istiwa deploy`: install or update the clock on a connected board."""

import argparse

from istiwa import settings
from istiwa_tools.boards import load_board
from istiwa_tools.boards.chips import chip_of
from istiwa_tools.build.tree import fingerprint, release_files
from istiwa_tools.cli.mosque_options import add_mosque, given_style, mosque_changes
from istiwa_tools.device import p10_scan, upkeep
from istiwa_tools.device.install import install
from istiwa_tools.device.link import stopped_board
from istiwa_tools.device.micropython import MicroPython
from istiwa_tools.device.ports import add_port, find_port
from istiwa_tools.device.upkeep import say
from istiwa_tools.options.key_option import add_key, given_key
from istiwa_tools.options.provision import add_board, add_settings, check_panels_fit, given_settings
from istiwa_tools.options.table_option import add_table, try_table


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_board(parser)
    add_port(parser)
    add_settings(parser)
    add_mosque(parser)
    add_table(parser)
    add_key(parser)
    p10_scan.add_columns(parser)
    parser.add_argument(
        "--fresh",
        action="store_true",
        help="for another mosque: erase the clock's settings, passwords and log",
    )


def run(args: argparse.Namespace) -> int:
    board = load_board(args.board)
    scan = p10_scan.asked_scan(args, board)
    given, style = given_settings(args, more=mosque_changes(args)), given_style(args)
    check_panels_fit(board, given.over(settings.defaults()))
    try_table(args.table, given.over(settings.defaults()))
    key = given_key(args, board)
    port = args.port or find_port(board["port"])
    files = release_files(board)  # first: a stopped board restarts after a minute of silence
    with stopped_board(port) as link:
        micropython = MicroPython.on(link)
        say("Board", f"{link.port}: {micropython}")
        micropython.check(board)
        upkeep.warn_of_rewiring(link, board)
        found = p10_scan.with_scan(link, board, scan)
        if found != board or micropython.architecture != chip_of(board).architecture:
            files = release_files(found, micropython.architecture)
        done = install(link, files, args.fresh, key)
        for path, new_path in done.set_aside.items():
            say("Moved", f"{path} was not ours, and is now {new_path}")
        sent = f"{done.sent} sent" if done.changed else "none changed"
        say("Files", f"{len(files)} verified for {board['name']}: {sent}")
        if done.earlier:
            say(
                "Trial",
                f"{done.earlier} comes back if this fails in its first ten minutes",
            )
        if key:
            say("Key", f"{fingerprint(key)}: a phone can install what is signed with it")
        if args.fresh:
            say("Erased", "the earlier settings, passwords and log")
        upkeep.set_time(link, board)
        upkeep.change_settings(link, board, given, args.table, style)
        say("Running", link.start_clock())
    return 0

"""`istiwa doctor`: examine a connected clock, and leave it running."""

import argparse
from collections.abc import Iterator

from istiwa_tools.device import doctor, upkeep
from istiwa_tools.device.doctor import Finding
from istiwa_tools.device.link import BoardError, Link, stopped_board
from istiwa_tools.device.micropython import MicroPython
from istiwa_tools.device.ports import add_port, find_port
from istiwa_tools.device.self_test import find_digits, run_self_test
from istiwa_tools.device.stored import StoredSettings

_LOG_LINES = 15


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_port(parser)
    parser.add_argument(
        "--self-test", action="store_true", help="also show test pictures and try each sound"
    )
    parser.add_argument(
        "--find-digits",
        action="store_true",
        help="find how a seven-segment board is wired, and print that for its board file",
    )
    parser.add_argument("--set-time", action="store_true", help="first set it from this computer")
    parser.add_argument("--log", action="store_true", help="print the whole log, not just its end")


def _examine(link: Link, args: argparse.Namespace) -> Iterator[Finding]:
    board = upkeep.installed_board(link)
    yield Finding("Wiring", board["name"])
    stored = StoredSettings(link)
    settings = stored.values
    yield from doctor.check_settings(settings, stored.notice, board)
    if not upkeep.takes_our_calls(link):
        yield Finding("Code", upkeep.EARLIER_RELEASE, True)
        return
    if args.set_time:
        upkeep.set_time(link, board)
    exam = link.call("upkeep.examine")
    yield from doctor.check_time(exam, upkeep.Moment.shared(link), board, settings)
    if "dma_problem" in exam:
        yield doctor.check_dma(exam["dma_problem"], board)
    yield from doctor.check_parts(exam["present"], board)
    if exam["present"].get("audio"):
        yield doctor.check_card(link, exam["audio_problem"], settings)
    log = exam["log"] if args.log else exam["log"][-_LOG_LINES:]
    yield Finding("Log", f"\n{'':<10}".join(log) or "empty")
    if args.find_digits:
        yield from find_digits(link, board)
    if args.self_test:
        yield from run_self_test(link, board, settings)


def _findings(link: Link, args: argparse.Namespace) -> Iterator[Finding]:
    yield Finding("Board", f"{link.port}: {MicroPython.on(link)}")
    if not upkeep.is_installed(link):
        yield Finding("Version", upkeep.NOT_INSTALLED, True)
        return
    yield from doctor.check_files(link)
    yield from doctor.check_updates(link)
    try:
        yield from _examine(link, args)
    except BoardError as error:
        yield Finding("Code", f"{error}: run `istiwa deploy`", True)
    try:
        yield Finding("Running", link.start_clock())
    except BoardError as error:
        yield Finding("Running", str(error), True)


def run(args: argparse.Namespace) -> int:
    faults = 0
    with stopped_board(args.port or find_port()) as link:
        for label, text, fault in _findings(link, args):
            upkeep.say(label, f"FAULT: {text}" if fault else text)
            faults += fault
    print(f"{faults} fault{'s' * (faults > 1)} found" if faults else "No fault found")
    return 1 if faults else 0

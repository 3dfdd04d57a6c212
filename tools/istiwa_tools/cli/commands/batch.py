"""`istiwa batch`: a build and a handover sheet for each of a workshop's orders."""

import argparse
import sys
from pathlib import Path
from typing import Any

from filelock import FileLock, Timeout

from istiwa import BadInput, settings
from istiwa_tools import dates
from istiwa_tools.boards import load_board
from istiwa_tools.build.signing import public_key
from istiwa_tools.build.slots import KEY
from istiwa_tools.build.tree import Files, build_tree, replace_tree
from istiwa_tools.cli.mosque_options import add_style, given_style
from istiwa_tools.cli.workbench import checked_days
from istiwa_tools.device import ports
from istiwa_tools.notes import say
from istiwa_tools.options.key_option import add_key
from istiwa_tools.options.settings_file import read_settings
from istiwa_tools.reports.print_options import month_days, parse_month
from istiwa_tools.workshop import bench, handover
from istiwa_tools.workshop.ledger import Ledger
from istiwa_tools.workshop.orders import Order, folder_name, read_orders
from istiwa_tools.workshop.rows import read_rows

_KEPT_FILES = ("key", "board", "style", "card")
_KEPT = ("contact", "month", "ignore", *_KEPT_FILES)


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("orders", type=Path, metavar="ORDERS", help="xlsx or CSV, with a row for each mosque")
    add("--out", required=True, type=Path, metavar="DIR", help="new, or from the same orders")
    add("--contact", metavar="TEXT", help="the workshop's name and phone number")
    add("--month", metavar="YYYY-MM", help="of the handover sheet's times (default: this one)")
    add("--ignore", action="append", metavar="COLUMN", help="may be repeated")
    add_key(parser)
    rows = parser.add_argument_group("for rows that name none")
    rows.add_argument("--board", help="from `istiwa boards`, or your own .toml file")
    add_style(rows)
    rows.add_argument("--card", metavar="FILE", help="the list that `istiwa card` wrote")
    add = parser.add_argument_group("installing").add_argument
    add("--deploy", action="store_true", help="install each on a board, as they are plugged in")
    add("--fresh", action="store_true", help="erase used boards, which are otherwise refused")
    add("--only", action="append", metavar="FOLDER", help="this order, even if it is installed")
    add("--port", help="such as COM4 or /dev/ttyUSB0 (default: wherever a board is plugged in)")


def _with_earlier_flags(args: argparse.Namespace, earlier: dict[str, Any]) -> dict[str, Any]:
    """Or a later `--deploy` would drop the key and the contact. Gives the flags to keep."""
    if taken := [name for name in _KEPT if getattr(args, name) is None and earlier.get(name)]:
        say("note", f"as before in {args.out}: {', '.join('--' + name for name in taken)}")
        vars(args).update({name: earlier[name] for name in taken})
    flags = {name: value for name in _KEPT if (value := getattr(args, name))}
    files = (name for name in _KEPT_FILES if name in flags and Path(flags[name]).is_file())
    return flags | {name: str(Path(flags[name]).resolve()) for name in files}


def _check_flags(args: argparse.Namespace) -> None:
    if not args.deploy and (args.fresh or args.only or args.port):
        raise BadInput("--fresh, --only and --port need --deploy")
    if len(args.contact or "") > handover.MAX_CONTACT_CHARS:
        raise BadInput(f"--contact has room for {handover.MAX_CONTACT_CHARS} characters")
    if args.board:
        load_board(args.board)
    if args.card:
        read_settings(args.card)
    given_style(args)


def _orders(args: argparse.Namespace) -> tuple[list[Order], list[str]]:
    faults: list[str] = []
    rows = read_rows(args.orders, args.ignore or (), faults)
    for_all = {"board": args.board, "style": args.style, "card": args.card}
    orders, notes = read_orders(rows, args.orders.parent, for_all, faults)
    for fault in faults:
        print("istiwa:", fault, file=sys.stderr)
    if faults:
        count = "1 fault" if len(faults) == 1 else f"{len(faults)} faults"
        raise BadInput(f"{args.orders} has {count}, so nothing was written")
    return orders, notes


def _sheet(order: Order, args: argparse.Namespace) -> str:
    days = month_days(parse_month(args.month) if args.month else dates.today(order.settings))
    days = checked_days(days.start, len(days))
    return handover.render(order.settings, order.board, days, args.contact or "")


def _write(out: Path, orders: list[Order], sheets: list[str], key: bytes) -> None:
    builds: dict[str, Files] = {}
    for order, sheet in zip(orders, sheets, strict=True):
        board, folder = order.board, out / order.folder
        if repr(board) not in builds:
            builds[repr(board)] = build_tree(board) | ({KEY: key} if key and board["radio"] else {})
        data = {"settings.json": settings.stored_form(order.settings)}
        replace_tree(builds[repr(board)], folder / "board", data)
        (folder / "handover.html").write_text(sheet, encoding="utf-8")
        print(f"{folder}: {order}", flush=True)


def _asked_for(args: argparse.Namespace, orders: list[Order]) -> list[Order]:
    by_folder = {order.folder: order for order in orders}
    names = dict.fromkeys(folder_name(Path(name).name) for name in args.only or ())
    if unknown := [name for name in names if name not in by_folder]:
        raise BadInput(f"--only {unknown[0]} is none of these: {', '.join(by_folder)}")
    return [by_folder[name] for name in names]


def _deploy(args: argparse.Namespace, orders: list[Order], ledger: Ledger, key: bytes) -> int:
    waiting = _asked_for(args, orders) or [o for o in orders if not ledger.is_installed(o)]
    arriving = bench.by_enter(args.port) if args.port else ports.arrivals()
    try:
        left = bench.walk(waiting, ledger, arriving, key, args.fresh)
    finally:
        count = sum(map(ledger.is_installed, orders))
        more = "; the same command goes on from here" * (count < len(orders))
        print(f"\n{count} of {len(orders)} orders are on boards{more}")
    return 1 if left else 0


def run(args: argparse.Namespace) -> int:
    earlier = Ledger(args.out)
    flags = _with_earlier_flags(args, earlier.flags)
    _check_flags(args)
    key = public_key(Path(args.key)) if args.key else b""
    orders, notes = _orders(args)
    _asked_for(args, orders)
    sheets = [_sheet(order, args) for order in orders]
    try:
        earlier.admit(orders)  # before the lock, which would be the first thing written
        args.out.mkdir(parents=True, exist_ok=True)
        with FileLock(args.out / ".lock", timeout=0):
            ledger = Ledger(args.out)
            ledger.admit(orders)
            ledger.flags = flags
            ledger.save()
            for line in notes:
                print(line, file=sys.stderr)
            if not args.contact:
                say("note", "with no --contact, each sheet has a line to write the workshop's on")
            _write(args.out, orders, sheets, key)
            for order in filter(ledger.has_changed, orders):
                again = f"--deploy --only {order.folder} erases and installs it again"
                say("warning", f"{order.where} has changed since its board was installed: {again}")
            return _deploy(args, orders, ledger, key) if args.deploy else 0
    except Timeout:
        raise BadInput(f"another `istiwa batch` is at work in {args.out}") from None
    except BrokenPipeError:
        raise
    except OSError as error:
        raise BadInput(f"can't write to {error.filename or args.out}: {error.strerror}") from None

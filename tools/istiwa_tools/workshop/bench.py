"""Installs a batch's orders on boards as they are plugged in, one order to a board."""

from collections.abc import Iterator

from istiwa import BadInput
from istiwa_tools.boards.chips import chip_of
from istiwa_tools.build.tree import Files, release_files
from istiwa_tools.device import upkeep, wiping
from istiwa_tools.device.install import install
from istiwa_tools.device.link import Link, stopped_board
from istiwa_tools.device.micropython import MicroPython
from istiwa_tools.device.stored import StoredSettings
from istiwa_tools.device.upkeep import say
from istiwa_tools.options.provision import place_text
from istiwa_tools.workshop.ledger import Ledger
from istiwa_tools.workshop.orders import Order


def by_enter(port: str) -> Iterator[str]:
    """A named port may not show that its board was changed, so the person says when."""
    while True:
        yield port
        try:
            input(f"{'':<10}Press Enter when it is on {port}\n")
        except EOFError:
            return


def _check_free(link: Link, order: Order, ledger: Ledger, chip: str, fresh: bool) -> bool:
    """Whether the board must be wiped. Raises if it is someone else's."""
    holder, finished = ledger.holder(chip)
    if holder != order.folder and finished:
        raise BadInput(f"this board already holds {holder}, and stays as it is")
    if wiping.is_blank(link):
        return False
    if not (fresh or holder):
        held = StoredSettings(link).values
        whose = ", ".join(filter(None, (held["mosque_name"], held["place"])))
        what = f"the clock of {whose}" if whose else "files"
        raise BadInput(f"this board holds {what}, and stays as it is: --fresh erases used boards")
    return True


def _install(
    link: Link, order: Order, files: Files, ledger: Ledger, key: bytes, fresh: bool
) -> None:
    board, micropython, chip = order.board, MicroPython.on(link), link.call("chip_id")
    say("Board", f"{link.port}: {micropython}")
    used = _check_free(link, order, ledger, chip, fresh)
    micropython.check(board)
    ledger.begin(order, chip)
    if used:
        say("Erasing", "every file, and the flash that they were in")
        wiping.wipe(link)
    if micropython.architecture != chip_of(board).architecture:
        files = release_files(board, micropython.architecture)
    install(link, files, key=key if board["radio"] else b"")
    upkeep.set_time(link, board)
    StoredSettings(link).change(order.settings)
    say("Settings", place_text(order.settings))
    say("Running", link.start_clock())
    ledger.finish(order)
    say("Done", f"label this board {order.folder}")


def walk(
    orders: list[Order], ledger: Ledger, ports: Iterator[str], key: bytes, fresh: bool
) -> list[Order]:
    """In the sheet's order, as no chip tells how it is wired. Gives those that are left."""
    left = list(orders)
    while left:
        order = left[0]
        files = release_files(order.board)  # first: a stopped board restarts after a minute
        print()
        say("Plug in", f"the board for {order}: {len(left)} to go, and Ctrl-C stops")
        if not (port := next(ports, None)):
            break
        try:
            with stopped_board(port) as link:
                _install(link, order, files, ledger, key, fresh)
            left.pop(0)
        except BadInput as error:
            say("Not done", error)
    return left

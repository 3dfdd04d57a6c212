"""Runs the shipped build in a capped 32-bit heap, and fails if anything fails in it, or it grows.

At rest it is held to ceilings; the lower targets are always shown, and decide with --rest.
"""

import argparse
import sys

from heap import census, check, names, tuning
from heap.board import Failure
from istiwa import BadInput


def _arguments():
    parser = argparse.ArgumentParser(prog="make heap ARGS=", description=__doc__)
    add = parser.add_argument
    add("board", nargs="?", default="esp32-p10", help="run at its largest panel")
    add("--heap", type=float, metavar="KB", help="another cap")
    add("--visits", type=int, default=check.VISITS, help="fewer are quicker; 3 at least")
    add("--seed", type=int, default=0, help="of the board's random numbers")
    only = parser.add_mutually_exclusive_group().add_argument
    only("--rest", action="store_true", help="only the live heap at rest")
    only("--peaks", type=float, metavar="KB", help="who holds what, in each stage above this")
    only("--names", action="store_true", help="the names that each module brings")
    only("--census", action="store_true", help="who holds the live heap, when listening")
    only("--modules", action="store_true", help="what each module costs")
    only("--smallest", action="store_true", help="the smallest heap in which everything works")
    only("--calibrate", metavar="UF2", help="compare with the emulated RP2040")
    return parser.parse_args()


def _printed(rows):
    """Whether any missed its target."""
    missed = False
    for row in rows:
        print(row, flush=True)
        missed |= row.missed
    return missed


def _check(board, given):
    rows = []
    for radio in sorted({False, board["radio"]}):
        rows += check.at_rest(board | {"radio": radio}, given.heap, seed=given.seed)
    missed = _printed(rows)
    for row in rows:
        if check.is_over_its_ceiling(row):
            raise Failure(f"{row.measure} has grown past {check.CEILINGS_KB[row.most]} KB")
    if given.rest or not board["radio"]:
        return missed
    options = {"on_step": lambda name, _: print("passed:", name, flush=True), "seed": given.seed}
    return _printed(check.in_use(board, given.heap, max(3, given.visits), **options))


def main():
    given = _arguments()
    board = check.largest(given.board)
    given.heap = given.heap or check.cap_kb(board)
    missed = False
    if given.modules:
        tuning.print_modules(board)
    elif given.names:
        names.report(board)
    elif given.peaks:
        tuning.print_peaks(board, given.heap, given.peaks, max(3, given.visits), given.seed)
    elif given.census:
        census.report(board)
    elif given.smallest:
        print(
            f"The smallest: {tuning.smallest_heap_kb(board, max(3, given.visits), given.seed)} KB"
        )
    elif given.calibrate:
        from heap.calibration import compare

        missed = not compare(given.calibrate)
    else:
        panel = "{wide}×{high}".format(**board["panel"]) if "panel" in board else "digits"
        print(f"{board['name']}, {panel}, in a 32-bit heap of {given.heap:g} KB")
        missed = _check(board, given)
    return int(missed)


if __name__ == "__main__":
    try:
        sys.exit(main())
    except (Failure, BadInput) as failure:
        sys.exit(f"FAILED: {failure}")

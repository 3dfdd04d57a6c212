"""Which scan an update gives a P10 wall on an ESP32.

The timer latches between clocks, which suits any column chips. DMA can't, and must know theirs.
So a wall keeps the scan that it has, until someone says which chips those are.
"""

import argparse
import contextlib
import tomllib
from typing import Any

from istiwa import BadInput
from istiwa_tools.boards import board_text
from istiwa_tools.device import upkeep
from istiwa_tools.device.link import BoardError, Link

SCANS = {
    "74hc595": {"constant_current": False},
    "constant-current": {"constant_current": True},
    "unknown": {"constant_current": False, "dma": False},
}


def add_columns(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--columns",
        type=str.lower,
        choices=SCANS,
        help="the P10's column chips, which an ESP32 must know to scan it by DMA and not by timer",
    )


def _has_choice(board: dict[str, Any]) -> bool:
    panel = board.get("panel", {})
    return bool(panel.get("kind") == "p10" and panel.get("dma"))


def asked_scan(args: argparse.Namespace, board: dict[str, Any]) -> dict[str, bool]:
    """The panel's keys that the option or the board file itself gives."""
    if args.columns:
        if not _has_choice(board):
            raise BadInput(f"--columns is for a P10 scanned by DMA, and {board['name']} has none")
        return SCANS[args.columns]
    given = tomllib.loads(board_text(args.board)).get("panel", {})
    return {key: given[key] for key in ("constant_current", "dma") if key in given}


def with_scan(link: Link, board: dict[str, Any], asked: dict[str, bool]) -> dict[str, Any]:
    if not _has_choice(board):
        return board
    earlier, kept = {}, {}
    with contextlib.suppress(BoardError):
        if upkeep.is_installed(link):
            earlier = upkeep.installed_board(link).get("panel", {})
    if earlier.get("kind") == "p10":
        kept = {"constant_current": earlier.get("constant_current", False)}
        if not (asked or earlier.get("dma")):
            kept["dma"] = False
            upkeep.say(
                "Scan",
                "by the timer, as before. For a picture that never blinks, deploy again with "
                "--columns 74hc595; if it is then one dot sideways, --columns constant-current",
            )
    return board | {"panel": board["panel"] | kept | asked}

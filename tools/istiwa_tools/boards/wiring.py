"""A board's wiring table and power budget, as Markdown that also reads well in a terminal."""

import math
import textwrap
from collections.abc import Sequence
from typing import Any

from istiwa_tools.boards.chips import Board, chip_of
from istiwa_tools.boards.pins import PICO_HEADER, cautions
from istiwa_tools.boards.schema import wires

# Planning figures at 5 V, in mA, with every LED lit at full brightness. See docs/hardware.md.
_P10_MA = 4000
_MAX7219_MA = 330
_HUB75_MA = 64  # for each clock of the chain, which is six LEDs lit at once: 4 A for 64×32
_PART_MA = {"buzzer": 30, "audio": 700, "relay": 80, "gps": 70}
_HEADROOM = 1.2

NO_TIME_SOURCE = "with no RTC, radio or GPS, this clock can never know the time: add an RTC"

_PART_NAMES = {"button": "Button", "audio": "DFPlayer Mini", "relay": "Relay", "gps": "GPS"}
_SUPPLY = {"ds3231": "3.3 V", "button": "", "gps": "3.3 V"}


def _part_name(part: str, table: dict[str, Any]) -> str:
    if part == "buzzer":
        return f"Buzzer ({table['kind']})"
    return _PART_NAMES.get(part) or str(table["kind"]).upper()


def panel_size(board: Board) -> str:
    panel = board["panel"]
    if panel["kind"] == "p10":
        return f"{panel['wide']}×{panel['high']} P10"
    if panel["kind"] == "hub75":
        return f"{panel['width']}×{panel['height']} HUB75"
    return f"{panel['wide']} MAX7219"


def table(rows: Sequence[Sequence[str]]) -> str:
    """The first row is the heading."""
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    lines = [rows[0], ["-" * width for width in widths], *rows[1:]]
    return "\n".join("| " + " | ".join(map(str.ljust, line, widths)) + " |" for line in lines)


def wiring_table(board: Board) -> str:
    pico = chip_of(board).port == "rp2"
    rows = [["Part", "Its supply", "Its terminal", "GPIO", *["Pico pin"] * pico]]
    last_part = ""
    for part, name, key in wires(board):
        pin = board[part][name]
        supply = _SUPPLY.get(board[part].get("kind", part), "5 V")
        heading = [_part_name(part, board[part]), supply] if part != last_part else ["", ""]
        rows.append([*heading, key.terminal, str(pin), *[str(PICO_HEADER.get(pin, "none"))] * pico])
        last_part = part
    return table(rows)


def supply_a(board: Board) -> int:
    panel = board["panel"]
    each_ma = _P10_MA if panel["kind"] == "p10" else _MAX7219_MA
    if panel["kind"] == "hub75":
        each_ma = _HUB75_MA * panel["length"]
    total_ma: int = each_ma * panel["wide"] * panel["high"] + chip_of(board).supply_ma
    total_ma += sum(ma for part, ma in _PART_MA.items() if part in board)
    return math.ceil(total_ma * _HEADROOM / 1000)


def has_time_source(board: Board) -> bool:
    return board["radio"] or "rtc" in board or "gps" in board


def _advice(board: Board) -> list[str]:
    panel = board["panel"]
    notes = [
        f"Power: 5 V, {supply_a(board)} A for {panel_size(board)}, with all grounds joined.",
        "Pass the panel's signals through a 74HCT245 on 5 V.",
    ]
    if "oe" in panel:
        rail = "3.3 V" if panel["oe_active_low"] else "GND"
        notes.append(
            f"Fit 10 kΩ from GPIO {panel['oe']} to {rail}: it darkens the panel in a reset."
        )
    if board.get("rtc", {}).get("kind") == "ds1307":
        notes.append("A DS1307 module pulls SDA and SCL up to 5 V: move its pull-ups to 3.3 V.")
    if not has_time_source(board):
        notes.append(f"Warning: {NO_TIME_SOURCE}.")
    if board["radio"] and "button" not in board:
        notes.append(
            "With no button, the phone page's password can be set only before the clock has a"
            " place, and can't be reset."
        )
    return notes + cautions(board)


def describe(board: Board) -> str:
    notes = (
        textwrap.fill(note, 100, initial_indent="- ", subsequent_indent="  ")
        for note in _advice(board)
    )
    return wiring_table(board) + "\n\n" + "\n".join(notes)

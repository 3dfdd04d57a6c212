"""A board's wiring table and power budget, as Markdown that also reads well in a terminal."""

import math
import textwrap
from collections.abc import Sequence
from typing import Any

from istiwa_tools.boards.chips import Board, chip_of, why_no_i2s
from istiwa_tools.boards.pins import PICO_HEADER, cautions
from istiwa_tools.boards.schema import wires
from istiwa_tools.segments.groups import UNUSED, chain_of

# Planning figures at 5 V, in mA, with every LED lit at full brightness. See docs/hardware.md.
_P10_MA = 4000
_MAX7219_MA = 330
_HUB75_MA = 64  # for each clock of the chain, which is six LEDs lit at once: 4 A for 64×32
_DIGIT_MA = 80  # eight segments at 10 mA; a MAX7219 lights one digit at a time
_PART_MA = {"buzzer": 30, "audio": 700, "relay": 80, "gps": 70}
_HEADROOM = 1.2

NO_TIME_SOURCE = "with no RTC, radio or GPS, this clock can never know the time: add an RTC"

_PART_NAMES = {"button": "Button", "audio": "DFPlayer Mini", "relay": "Relay", "gps": "GPS"}
_SUPPLY = {"ds3231": "3.3 V", "button": "", "gps": "3.3 V"}


def _part_name(part: str, table: dict[str, Any]) -> str:
    if part == "buzzer":
        return f"Buzzer ({table['kind']})"
    if part == "segments":
        return f"Digits ({table['kind'].upper()})"
    return _PART_NAMES.get(part) or str(table["kind"]).upper()


def panel_size(board: Board) -> str:
    panel = board["panel"]
    if panel["kind"] == "p10":
        return f"{panel['wide']}×{panel['high']} P10"
    if panel["kind"] == "hub75":
        return f"{panel['width']}×{panel['height']} HUB75"
    return f"{panel['wide']} MAX7219"


def _digits(board: Board) -> int:
    return sum(digit.shows != UNUSED for digit in chain_of(board["segments"]))


def _displays(board: Board) -> str:
    sizes = [panel_size(board)] if "panel" in board else []
    return " and ".join(sizes + ([f"{_digits(board)} digits"] if "segments" in board else []))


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
    total_ma = chip_of(board).supply_ma
    if panel := board.get("panel"):
        each_ma = _P10_MA if panel["kind"] == "p10" else _MAX7219_MA
        if panel["kind"] == "hub75":
            each_ma = _HUB75_MA * panel["length"]
        total_ma += each_ma * panel["wide"] * panel["high"]
    if digits := board.get("segments"):
        scanned = digits["kind"] == "max7219"
        total_ma += (
            _MAX7219_MA * len(chain_of(digits)) // 8 if scanned else _DIGIT_MA * _digits(board)
        )
    total_ma += sum(ma for part, ma in _PART_MA.items() if part in board)
    return math.ceil(total_ma * _HEADROOM / 1000)


def has_time_source(board: Board) -> bool:
    return board["radio"] or "rtc" in board or "gps" in board


def _digits_advice(section: Board) -> list[str]:
    if section["kind"] == "max7219":
        return []
    notes = ["Large digits have a supply and drivers of their own, which that figure leaves out."]
    if "oe" not in section:
        return [*notes, "With no segments.oe, the digits can't be dimmed."]
    rail = "3.3 V" if section["oe_active_low"] else "GND"
    return [
        *notes,
        f"Fit 10 kΩ from GPIO {section['oe']} to {rail}: it darkens the digits in a reset.",
    ]


def _advice(board: Board) -> list[str]:
    panel = board.get("panel", {})
    notes = [
        f"Power: 5 V, {supply_a(board)} A for {_displays(board)}, with all grounds joined.",
        "Pass the panel's signals through a 74HCT245 on 5 V.",
    ]
    if "segments" in board:
        notes += _digits_advice(board["segments"])
    if "oe" in panel:
        rail = "3.3 V" if panel["oe_active_low"] else "GND"
        notes.append(
            f"Fit 10 kΩ from GPIO {panel['oe']} to {rail}: it darkens the panel in a reset."
        )
    if panel.get("dma") is False:
        reason = why_no_i2s(board) or "dma is false"
        notes.append(f"A timer scans the panel, which blinks when MicroPython is busy: {reason}.")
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

"""A job: opens a seven-segment board. Apart from wiring.py, so other boards load none of it."""

import machine
from micropython import const

from istiwa import asset
from istiwa.hardware.board import Board

if False:  # types only
    from typing import Any

_CLOCK_HZ = const(250_000)  # a CD4094 on 5 V allows 1.25 MHz, and these chains are metres long


def open_chain() -> "Any":
    spec = Board().spec["segments"]
    pins: Any = {"sck": machine.Pin(spec["clk"]), "mosi": machine.Pin(spec["data"]), "miso": None}
    spi = machine.SPI(spec["bus"], baudrate=_CLOCK_HZ, **pins)
    if spec["kind"] == "max7219":
        from istiwa.hardware import max7219_digits

        return max7219_digits.Chain(spec, spi)
    from istiwa.hardware import shift_registers

    return shift_registers.Chain(spec, spi)


async def run(board: Board, display: "Any") -> "Any":
    """The digits, with the matrix's `display` if there is one."""
    if not board.segments:
        from istiwa.display.segments.digits import Digits

        with open(asset("digits.bin"), "rb") as file:
            board.segments = Digits(open_chain(), file.read())
        for part in board.segments, board.segments.chain:
            type(part).__init__ = None  # made once, so its code can go
    if not display:
        from istiwa.display.segments.notices import Notices

        display = Notices()
    digits = board.segments
    digits.display, digits.configure, digits.frame = display, display.configure, display.frame
    return digits

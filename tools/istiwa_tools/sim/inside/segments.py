"""A seven-segment board, wired up as the board file says."""

from . import wires, world
from .chips.max7219 import Max7219Chain
from .chips.shift_register import ShiftRegisterChain

if False:  # types only
    from typing import Any

_spec: "dict[str, Any]" = world.board.get("segments", {})
chain: "Any" = None


def hang(count: int) -> None:
    global chain
    if _spec["kind"] == "max7219":
        chain, latch = Max7219Chain(count // 8), "cs"
    else:
        chain, latch = ShiftRegisterChain(count, _spec["kind"]), "latch"

    def clock_changed(level: int, time_us: int) -> None:
        if level == 1:
            chain.shift_bit(int(wires.levels[_spec["data"]] == 1))

    wires.watchers[_spec[latch]] = lambda level, time_us: chain.set_pin(latch, int(level > 0))
    wires.watchers[_spec["clk"]] = clock_changed
    wires.spi_receivers[_spec["clk"], _spec["data"]] = chain.shift_bytes


def _brightness() -> int:
    if _spec["kind"] == "max7219":
        return int(chain.brightness())
    if "oe" not in _spec:
        return 100
    level = wires.levels[_spec["oe"]]
    if level == wires.FLOATING:  # a resistor holds it inactive
        return 0
    high = wires.duties[_spec["oe"]] if level == wires.TONE else level
    return round(100 * (1 - high if _spec["oe_active_low"] else high))


def look() -> "dict[str, Any]":
    return {"outputs": chain.digits().hex(), "brightness": _brightness()}

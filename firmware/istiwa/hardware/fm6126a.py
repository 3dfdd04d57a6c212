"""Wakes a HUB75 panel's FM6126A or ICN2038S chips, which stay dark until two registers are set."""

from machine import Pin

if False:  # types only
    from typing import Any


def start(spec: "dict[str, Any]") -> None:
    """Before the scan takes the pins. The count of clocks under the latch picks the register."""
    Pin(spec["oe"], Pin.OUT, value=1)
    pins = [Pin(pin, Pin.OUT, value=0) for pin in spec["pins"][:8]]
    latch, clock = pins.pop(), pins.pop()
    for word, latched in ((0x07E0, 11), (0x0040, 12)):  # the current's gain; outputs on
        # Twice the chain: so long is an outdoor panel that the board file takes for an indoor one.
        for left in range(2 * spec["length"] - 1, -1, -1):
            for pin in pins:
                pin(word >> (left & 15) & 1)
            latch(left < latched)
            clock(1)
            clock(0)
        latch(0)

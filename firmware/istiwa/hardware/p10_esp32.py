"""P10 panels on the ESP32: I2S and DMA scan them with no CPU, from a byte for each clock.

Each phase has a row of samples for each row of panels. It carries the address and the light of
the phase before, which is the one in the latches meanwhile.
"""

import micropython
from micropython import const

from istiwa.hardware.hub12 import Hub12
from istiwa.hardware.i2s import Dma

if False:  # types only
    from typing import Any

    ptr8 = bytearray

# A sample's bits, from the lowest: data, A, B, three spare, latch, light.
_LATCH = const(0x40)


class P10(Hub12):
    def __init__(self, spec: "dict[str, Any]", wide: int, high: int) -> None:
        super().__init__(spec, wide, high)
        rows = []
        for at in range(4 * high):
            rows.append(bytearray(bytes([(at // high - 1 & 3) << 1]) * (128 * wide)))
        # The clock never pauses, so the latch's pulse spans one of its edges. A 74HC595 takes
        # what it has as the pulse begins; a constant-current driver, what it has as it ends.
        for at in range(0, 4 * high, high):
            if spec["constant_current"]:
                rows[at - 1][-1 ^ 2] |= _LATCH
            else:
                rows[at][0 ^ 2] |= _LATCH
        self.dma = Dma(spec, rows, 128 * wide, 1)
        self.set_brightness, self.close = self.dma.set_brightness, self.dma.close
        self.set_brightness(100)
        self.show()

    def order(self) -> "list[Any]":
        return self.dma.rows

    def show(self) -> None:
        """In place: a second buffer would save only one scan of 2.5 ms from being part old."""
        columns, at = self.width >> 3, 0
        for phase in range(4):
            for first, step in self.chain:
                first += phase * columns * step
                _pack(self.buffer, first, step, columns, self.invert, self.dma.rows[at])
                at += 1


@micropython.viper
def _pack(picture: ptr8, first: int, step: int, columns: int, invert: int, scan: ptr8) -> object:
    """One phase of one row of panels, in the order that hub12.py gives."""
    at = 0
    while at < columns << 5:
        bits = picture[first + step * ((at >> 5) + (12 - (at >> 1 & 12)) * columns)] ^ invert
        shift = 7 if step > 0 else 0
        end = at + 8
        while at < end:
            scan[at ^ 2] = scan[at ^ 2] & 0xFE | bits >> shift & 1
            shift -= step
            at += 1
    return None  # viper has no annotation for that

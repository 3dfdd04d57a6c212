"""The ESP32's I2S1 as it plays a panel's samples in a loop. i2s_start.py sets it going.

A sample is 8 or 16 bits, a bit for each pin, and the panel's clock rises in the middle of each.
The chip sends the upper half of each 32-bit word first, so byte n of a row lies at n ^ 2.
"""

from time import ticks_diff, ticks_ms

import micropython
from machine import Pin, mem32
from micropython import const

if False:  # types only
    from typing import Any

    ptr8 = bytearray

# As in ESP-IDF's reg_base.h and i2s_reg.h. Being under 2**30, they allocate nothing.
_CONF = const(0x3FF6D008)
_INT_RAW = const(0x3FF6D00C)
_INT_CLR = const(0x3FF6D018)
_OUT_LINK = const(0x3FF6D030)
_OUT_EOF = const(1 << 12)
_OUTLINK_STOP = const(1 << 28)

_LIT = const(0x80)  # in a sample's low byte. A chip in reset sends zeros, which must be dark
_SCAN_MS = const(10)  # twice the slowest


class Dma:
    data: "Any" = None  # the descriptors
    oe: "Any" = None  # the RMT channel that lets go of OE in a soft reset

    def __init__(
        self, spec: "dict[str, Any]", rows: "list[bytearray]", size: int, step: int
    ) -> None:
        """Each buffer in `rows` holds rows of `size` bytes, and `step` bytes make a sample."""
        self.rows, self.size, self.step = rows, size, step
        self.pin, self.level = spec["oe"], spec["oe_active_low"]  # the dark one
        self.since = ticks_ms()

    def set_brightness(self, percent: int) -> None:
        """A row starts dark, while the panel's row drivers change over.

        Its last word is dark too, as that is what stays on the pins if the DMA stops.
        """
        size, step = self.size, self.step
        first = size >> 5 & -step
        end = first + max(step, (size - first - 4) * percent // 100 & -step)
        for row in self.rows:
            for at in range(0, len(row), size):
                _light(row, at, at + size, step, at + first, at + end)

    def poll(self) -> bool:
        """Whether the scan has stopped, and the panel has been darkened for that."""
        if not 0 <= ticks_diff(ticks_ms(), self.since) < _SCAN_MS:
            if not mem32[_INT_RAW] & _OUT_EOF:
                self.close()
                return True
            mem32[_INT_CLR] = _OUT_EOF
            self.since = ticks_ms()
        return False

    def close(self) -> None:
        if self.oe:
            self.oe.deinit()
        Pin(self.pin, Pin.OUT, value=self.level)  # first: a halted I2S leaves its pins as they are
        mem32[_OUT_LINK] = _OUTLINK_STOP
        mem32[_CONF] = 0


@micropython.viper
def _light(scan: ptr8, at: int, size: int, step: int, first: int, end: int) -> object:
    """Of the samples from `at` up to `size`, those from `first` up to `end` are lit."""
    while at < size:
        bits = scan[at ^ 2] | _LIT
        scan[at ^ 2] = bits if first <= at < end else bits ^ _LIT
        at += step
    return None  # viper has no annotation for that

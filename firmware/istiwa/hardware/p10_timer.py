"""P10 panels on an ESP32 without DMA: a timer sends each phase by SPI, and lights it by RMT.

The one pulse ends by itself, so a stalled scan goes dark instead of holding one row lit.
"""

from time import ticks_add, ticks_diff, ticks_us

import micropython
from esp32 import RMT
from machine import SPI, Pin, Timer
from micropython import const

from istiwa.hardware.hub12 import Hub12

if False:  # types only
    from typing import Any

_PHASES_PER_S = const(800)
_FULL_US = const(1000)  # of a phase's 1250; the rest absorbs the timer's jitter


class P10(Hub12):
    def __init__(self, spec: "dict[str, Any]", wide: int, high: int, spi: SPI) -> None:
        super().__init__(spec, wide, high)
        self.spi = spi
        self.a = Pin(spec["a"], Pin.OUT, value=0)
        self.b = Pin(spec["b"], Pin.OUT, value=0)
        self.latch = Pin(spec["latch"], Pin.OUT, value=0)
        self._level = not spec["oe_active_low"]  # which lights the panel
        self.pin = spec["oe"]
        self.oe = RMT(pin=Pin(self.pin), resolution_hz=1_000_000, idle_level=not self._level)
        self._pulse_us = [_FULL_US]
        self._dark_at_us = ticks_us()

        size = len(self.buffer) // 4
        self.data = bytearray(4 * size), bytearray(4 * size)  # one is scanned, the other drawn
        self.rows = [
            memoryview(data)[at : at + size]
            for data in self.data
            for at in range(0, 4 * size, size)
        ]
        self._front = self.phase = 0
        self.fresh = False  # the other stream holds a newer picture
        self.show()
        self.timer = Timer(0)
        self.timer.init(freq=_PHASES_PER_S, mode=Timer.PERIODIC, callback=self.scan)

    # Native code is not interrupted by Ctrl-C, which a timer's callback would swallow.
    @micropython.native
    def scan(self, timer: Timer) -> None:
        phase = self.phase
        if phase == 0 and self.fresh:
            self._front ^= 4
            self.fresh = False
        self.spi.write(self.rows[self._front + phase])
        # After a stall the queued calls come at once: latching during a pulse would smear rows.
        # RMT.wait_done() can't be asked, as its count of pulses races with its own interrupt.
        if 0 < ticks_diff(self._dark_at_us, ticks_us()) <= _FULL_US:
            return
        self.a(phase & 1)
        self.b(phase >> 1)
        self.latch(1)
        self.latch(0)
        self.oe.write_pulses(self._pulse_us, self._level)
        self._dark_at_us = ticks_add(ticks_us(), self._pulse_us[0])
        self.phase = (phase + 1) & 3

    def show(self) -> None:
        self.fresh = False
        self._pack(self.data[not self._front], 0, len(self.buffer) >> 2)
        self.fresh = True

    def set_brightness(self, percent: int) -> None:
        self._pulse_us[0] = max(1, _FULL_US * percent // 100)

    def close(self) -> None:
        self.timer.deinit()
        self.oe.deinit()
        Pin(self.pin, Pin.OUT, value=not self._level)

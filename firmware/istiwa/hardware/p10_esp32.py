"""P10 panels on the ESP32: a timer sends each phase by SPI and lights it with one RMT pulse.

The pulse ends by itself, so a stalled scan goes dark instead of holding one row lit.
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
        self._spi = spi
        self._a = Pin(spec["a"], Pin.OUT, value=0)
        self._b = Pin(spec["b"], Pin.OUT, value=0)
        self._latch = Pin(spec["latch"], Pin.OUT, value=0)
        self._lit_level = not spec["oe_active_low"]
        self._oe = RMT(pin=Pin(spec["oe"]), resolution_hz=1_000_000, idle_level=not self._lit_level)
        self._pulse_us = [_FULL_US]
        self._dark_at_us = ticks_us()

        size = len(self.buffer) // 4
        self._streams = bytearray(8 * size)  # one is scanned while the other is drawn
        view = memoryview(self._streams)
        self._phases = [view[at : at + size] for at in range(0, 8 * size, size)]
        self._front = self._phase = 0
        self._fresh = False  # the other stream holds a newer picture
        self.show()
        self._timer = Timer(0)
        self._timer.init(freq=_PHASES_PER_S, mode=Timer.PERIODIC, callback=self._scan)

    # Native code is not interrupted by Ctrl-C, which a timer's callback would swallow.
    @micropython.native
    def _scan(self, _timer: Timer) -> None:
        phase = self._phase
        if phase == 0 and self._fresh:
            self._front ^= 4
            self._fresh = False
        self._spi.write(self._phases[self._front + phase])
        # After a stall the queued calls come at once: latching during a pulse would smear rows.
        # RMT.wait_done() can't be asked, as its count of pulses races with its own interrupt.
        if 0 < ticks_diff(self._dark_at_us, ticks_us()) <= _FULL_US:
            return
        self._a(phase & 1)
        self._b(phase >> 1)
        self._latch(1)
        self._latch(0)
        self._oe.write_pulses(self._pulse_us, self._lit_level)
        self._dark_at_us = ticks_add(ticks_us(), self._pulse_us[0])
        self._phase = (phase + 1) & 3

    def show(self) -> None:
        self._fresh = False
        size = len(self.buffer) >> 2
        self._pack(self._streams, (self._front ^ 4) * size, size)
        self._fresh = True

    def set_brightness(self, percent: int) -> None:
        self._pulse_us[0] = max(1, _FULL_US * percent // 100)

    def close(self) -> None:
        self._timer.deinit()
        self._oe.deinit()
        Pin(self._spec["oe"], Pin.OUT, value=not self._lit_level)

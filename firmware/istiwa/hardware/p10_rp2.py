"""P10 panels on the RP2040: PIO and two DMA channels scan them at 250 Hz with no CPU.

The stream is big-endian. Each of its four phases is a word with the number of pixels less one,
the pixels, and three steps (latch, light, go dark). A step is a 16-bit `set pins` instruction and
a 16-bit count of microseconds to hold it, so the four control pins may come in any order.
"""

# The assembler supplies the names in `_program`.
# ruff: noqa: F821
# mypy: disable-error-code="name-defined, attr-defined, call-overload, untyped-decorator"

import struct
import time
from array import array

import rp2
from machine import Pin
from micropython import const
from uctypes import addressof

from istiwa.hardware import dma_rp2
from istiwa.hardware.hub12 import Hub12

if False:  # types only
    from typing import Any

_PHASE_US = const(1000)
_STEPS_US = const(6)  # what a phase spends beside shifting pixels and holding
_PIO_HZ = const(8_000_000)  # two cycles a pixel: a 4 MHz clock
_SET_PINS = const(0xE000)
_TAKE_UP_MS = const(6)  # a whole scan, and the grain of the millisecond tick


@rp2.asm_pio(
    out_init=rp2.PIO.OUT_LOW,
    set_init=[rp2.PIO.OUT_LOW] * 4,
    sideset_init=rp2.PIO.OUT_LOW,
    autopull=True,
    fifo_join=rp2.PIO.JOIN_TX,
)
def _program() -> None:
    out(x, 32).side(0)
    label("pixel")
    out(pins, 1).side(0)
    jmp(x_dec, "pixel").side(1)
    set(y, 2).side(0)
    label("step")
    out(exec, 16).side(0)
    out(x, 16).side(0)
    label("hold")
    jmp(x_dec, "hold").side(0)[7]
    jmp(y_dec, "step").side(0)


class P10(Hub12):
    def __init__(self, spec: "dict[str, Any]", wide: int, high: int) -> None:
        super().__init__(spec, wide, high)
        self.spec = spec
        self._size = size = len(self.buffer) // 4 + 16
        self._base = min(spec["oe"], spec["a"], spec["b"], spec["latch"])
        self._data = bytearray(8 * size)  # one is scanned while the other is drawn
        self._back = 0
        self._pointer = array("L", [0])
        self._shown_ms = time.ticks_add(time.ticks_ms(), -_TAKE_UP_MS)
        self.set_brightness(100)
        self.show()

        self._machine = rp2.StateMachine(
            0,
            _program,
            freq=_PIO_HZ,
            out_base=Pin(spec["data"]),
            set_base=Pin(self._base),
            sideset_base=Pin(spec["clk"]),
        )
        self._rewind, self._feed = dma_rp2.start(self._machine, self._pointer, size, True)

    def show(self) -> None:
        # The scan moves to a new stream only at its end; until then the old one is in use.
        age_ms = time.ticks_diff(time.ticks_ms(), self._shown_ms)
        if 0 <= age_ms < _TAKE_UP_MS:
            time.sleep_ms(_TAKE_UP_MS - age_ms)
        back = self._back
        self._pack(self._data, back + 4, self._size)
        self._pointer[0] = addressof(self._data) + back
        self._back = 4 * self._size - back
        self._shown_ms = time.ticks_ms()

    def set_brightness(self, percent: int) -> None:
        spec, size, base = self.spec, self._size, self._base
        pixels = len(self.buffer) * 2
        free_us = _PHASE_US - _STEPS_US - pixels // 4
        lit_us = free_us * percent // 100
        oe = 1 << spec["oe"] - base
        for phase in range(8):
            dark = (
                _SET_PINS | (phase & 1) << spec["a"] - base | (phase >> 1 & 1) << spec["b"] - base
            )
            if spec["oe_active_low"]:
                dark |= oe
            latch = dark | 1 << spec["latch"] - base
            struct.pack_into(">I", self._data, phase * size, pixels - 1)
            steps = (latch, 0, dark ^ oe, lit_us, dark, free_us - lit_us)
            struct.pack_into(">6H", self._data, (phase + 1) * size - 12, *steps)

    def close(self) -> None:
        # Take OE back from the PIO first: a halted state machine leaves its pins as they are.
        Pin(self.spec["oe"], Pin.OUT, value=self.spec["oe_active_low"])
        self._machine.active(0)
        self._rewind.close()
        self._feed.close()

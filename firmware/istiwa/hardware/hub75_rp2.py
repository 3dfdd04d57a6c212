"""HUB75 panels on the RP2040 and RP2350: PIO and two DMA channels scan them with no CPU.

Each plane of the stream is a 16-bit `set pins` instruction for the address, the number of samples
less one, the samples, and the cycles to stay lit and then dark. The panel is lit by one counting
instruction alone, so wherever the stream fails, the program waits in the dark.
"""

# The assembler supplies the names in `_program`.
# ruff: noqa: F821
# mypy: disable-error-code="name-defined, attr-defined, call-overload, untyped-decorator"

import struct
from array import array

import rp2
from machine import Pin
from micropython import const
from uctypes import addressof

from istiwa.hardware import dma_rp2
from istiwa.hardware.hub75 import Hub75

if False:  # types only
    from typing import Any

_PIO_HZ = const(12_500_000)  # divides both chips' clocks; two cycles a sample make 6.25 MHz
_SCAN_CYCLES = const(_PIO_HZ // 250)
_STEP_CYCLES = const(11)  # what a plane spends beside its samples and its light
_SET_PINS_DARK = const(0xF000)


def _program() -> None:
    # The side-set pins are CLK (1), LAT (2) and OE (4), which is high for dark.
    out(exec, 16).side(4)
    out(x, 16).side(4)
    label("pixel")
    out(pins, 8).side(4)
    jmp(x_dec, "pixel").side(5)
    out(x, 16).side(4)
    nop().side(6)[1]
    out(y, 16).side(4)[3]
    label("lit")
    jmp(x_dec, "lit").side(0)
    label("hold")
    jmp(y_dec, "hold").side(4)


class Panel(Hub75):
    def __init__(self, spec: "dict[str, Any]") -> None:
        length, scan, pins = spec["length"], spec["scan"], spec["pins"]
        size = length + 8
        super().__init__(spec, bytearray(2 * scan * size), 4, size, 1, 0)
        self.pin = spec["oe"]
        self._cycles = _SCAN_CYCLES // scan - 2 * (2 * length + _STEP_CYCLES)  # for a row's light
        for plane in range(2 * scan):
            struct.pack_into(
                "<2H", self.data, plane * size, _SET_PINS_DARK | plane >> 1, length - 1
            )
        self.set_brightness(100)
        self._pointer = array("L", [addressof(self.data)])

        low = rp2.PIO.OUT_LOW
        self._program = rp2.asm_pio(
            out_init=[low] * 6,
            set_init=[low] * len(pins[9:]),
            sideset_init=[low, low, rp2.PIO.OUT_HIGH],
            out_shiftdir=rp2.PIO.SHIFT_RIGHT,
            autopull=True,
            fifo_join=rp2.PIO.JOIN_TX,
        )(_program)
        self._machine = rp2.StateMachine(
            0,
            self._program,
            freq=_PIO_HZ,
            out_base=Pin(pins[0]),
            set_base=Pin(pins[9]),
            sideset_base=Pin(pins[6]),
        )
        self._rewind, self._feed = dma_rp2.start(
            self._machine, self._pointer, len(self.data) >> 2, False
        )

    def set_brightness(self, percent: int) -> None:
        third = self._cycles // 3
        lit = max(1, third * percent // 100)
        for plane in range(len(self.data) // self.size):
            weight = 2 - (plane & 1)
            steps = weight * lit - 1, weight * (third - lit)
            struct.pack_into("<2H", self.data, (plane + 1) * self.size - 4, *steps)

    def close(self) -> None:
        # Take OE back from the PIO first: a halted state machine leaves its pins as they are.
        Pin(self.pin, Pin.OUT, value=1)
        self._machine.active(0)
        self._rewind.close()
        self._feed.close()
        rp2.PIO(0).remove_program(self._program)

"""A row of MAX7219 8×8 modules. Each write is a register and a value per module, farthest first."""

import time

import framebuf
import micropython
from micropython import const

if False:  # types only
    from typing import Any

    from machine import SPI, Pin

    ptr8 = bytearray

_DECODE_MODE = const(9)
_INTENSITY = const(10)
_SCAN_LIMIT = const(11)
_RUNNING = const(12)
_DISPLAY_TEST = const(15)
_SET_UP_EVERY_MS = const(900)


class Max7219(framebuf.FrameBuffer):
    def __init__(self, spec: "dict[str, Any]", wide: int, spi: "SPI", cs: "Pin") -> None:
        self.width = wide * 8
        self.height = 8
        self.buffer = bytearray(wide * 8)
        super().__init__(self.buffer, self.width, 8, framebuf.MONO_HLSB)
        self.spi = spi
        self.cs = cs
        self._generic = spec["module"] == "generic"
        self._upside_down = spec["upside_down"]
        self._line = bytearray(wide * 2)
        self._intensity = 15
        self._set_up_ms = time.ticks_add(time.ticks_ms(), -_SET_UP_EVERY_MS)
        self.show()

    def show(self) -> None:
        """Call this at least once a second: it also repairs registers that noise has changed."""
        wide = self.width >> 3
        for digit in range(8):
            _pack_digit(self.buffer, wide, digit, self._generic, self._upside_down, self._line)
            self._send()
        now_ms = time.ticks_ms()
        if not 0 <= time.ticks_diff(now_ms, self._set_up_ms) < _SET_UP_EVERY_MS:
            self._set_up_ms = now_ms
            self._set(_DISPLAY_TEST, 0)
            self._set(_DECODE_MODE, 0)
            self._set(_SCAN_LIMIT, 7)
            self._set(_INTENSITY, self._intensity)
            self._set(_RUNNING, 1)

    def set_brightness(self, percent: int) -> None:
        self._intensity = (percent * 15 + 50) // 100
        self._set(_INTENSITY, self._intensity)

    def close(self) -> None:
        self._set(_DISPLAY_TEST, 0)  # which would override the shutdown
        self._set(_RUNNING, 0)

    def _set(self, register: int, value: int) -> None:
        line = self._line
        for at in range(0, len(line), 2):
            line[at] = register
            line[at + 1] = value
        self._send()

    def _send(self) -> None:
        self.cs(0)
        self.spi.write(self._line)
        self.cs(1)


@micropython.viper
def _pack_digit(
    picture: ptr8, wide: int, digit: int, generic: int, upside_down: int, line: ptr8
) -> object:
    """On an FC-16 a digit is a row, bit 7 leftmost; on a generic module, a column, bit 7 on top."""
    module = 0
    while module < wide:
        bits = 0
        bit = 0
        while bit < 8:
            if generic:
                pixel = ((bit * wide + module) << 3) + 7 - digit
            else:
                pixel = ((digit * wide + module) << 3) + bit
            if upside_down:
                pixel = (wide << 6) - 1 - pixel
            bits = bits << 1 | picture[pixel >> 3] >> (7 - (pixel & 7)) & 1
            bit += 1
        line[module << 1] = digit + 1
        line[(module << 1) + 1] = bits
        module += 1
    return None  # viper has no annotation for that

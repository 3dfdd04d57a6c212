"""A chain of MAX7219s with eight digits each. The farthest chip's DIG 7 is the first byte."""

from machine import Pin
from micropython import const

if False:  # types only
    from typing import Any

    from machine import SPI

_INTENSITY = const(10)
_RUNNING = const(12)
# Registers and their values: no display test, no decoding, eight digits.
_SET_UP = const(b"\x0f\x00\x09\x00\x0b\x07")


class Chain:
    def __init__(self, spec: "dict[str, Any]", spi: "SPI") -> None:
        self.spi, self.cs = spi, Pin(spec["cs"], Pin.OUT, value=1)
        self.count = self.brightness = 0

    def write(self, data: bytes) -> None:
        """The chips' set-up goes with the digits each time, as noise can change it."""
        self.count = len(data) >> 3
        line = bytearray(2 * self.count)
        for digit in range(8):
            for chip in range(self.count):
                line[2 * chip], line[2 * chip + 1] = 8 - digit, data[8 * chip + digit]
            self._send(line)
        for at in range(0, len(_SET_UP), 2):
            self._send(_SET_UP[at : at + 2] * self.count)
        self.set_brightness(self.brightness)

    def set_brightness(self, percent: int) -> None:
        self.brightness = percent
        self._send(bytes((_INTENSITY, (percent * 15 + 50) // 100)) * self.count)
        self._send(bytes((_RUNNING, percent > 0)) * self.count)

    def close(self) -> None:
        self.set_brightness(0)

    def _send(self, line: "bytes | bytearray") -> None:
        self.cs(0)
        self.spi.write(line)
        self.cs(1)

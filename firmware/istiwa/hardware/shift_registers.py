"""A chain of 74HC595s or 4094s, a byte each, the farthest first.

A 595 copies its register on the latch's rising edge, and a 4094 for as long as its strobe is
high. So the line rests low, and is pulsed once the bits are in place.
"""

from machine import PWM, Pin
from micropython import const

if False:  # types only
    from typing import Any

    from machine import SPI

_DIMMING_HZ = const(2000)  # steady to a camera, and slow enough for a large digit's driver


class Chain:
    def __init__(self, spec: "dict[str, Any]", spi: "SPI") -> None:
        self.spi, self.latch = spi, Pin(spec["latch"], Pin.OUT, value=0)
        self.invert = 65535 * spec["oe_active_low"]
        self.pin = Pin(spec["oe"]) if "oe" in spec else None
        self._pwm = self.pin and PWM(self.pin, freq=_DIMMING_HZ, duty_u16=self.invert)

    def write(self, data: bytes) -> None:
        self.spi.write(data)
        self.latch(1)
        self.latch(0)

    def set_brightness(self, percent: int) -> None:
        if self._pwm:
            self._pwm.duty_u16(percent * 65535 // 100 ^ self.invert)

    def close(self) -> None:
        if self._pwm and self.pin:
            self._pwm.deinit()
            self._pwm = None
            self.pin.init(Pin.OUT, value=self.invert)

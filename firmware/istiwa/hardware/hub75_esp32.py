"""HUB75 panels on the ESP32: I2S and DMA scan them with no CPU, from two bytes for each clock.

While a plane is sent, the one sent before is lit. So for each address the short plane is sent
under the last address, and then the long one twice under its own: all three times are equally
long, and the colours are the same at any brightness.
"""

from micropython import const

from istiwa.hardware.hub75 import Hub75
from istiwa.hardware.i2s import Dma

if False:  # types only
    from typing import Any

# A sample's bits, from the lowest: the six colours, latch, light; and then the address.
_LATCH = const(0x40)


class Panel(Hub75):
    def __init__(self, spec: "dict[str, Any]") -> None:
        scan, size = spec["scan"], 2 * spec["length"]
        data = bytearray(2 * scan * size)
        super().__init__(spec, data, 0, size, 2, 2)
        for plane in range(2 * scan):
            address = ((plane >> 1) - (plane & 1)) % scan
            data[plane * size : (plane + 1) * size] = bytes((0, address)) * (size >> 1)
            data[(plane + 1) * size - 2 ^ 2] = _LATCH  # which is open until the last sample ends
        self.dma = Dma(spec, [data], size, 2)
        self.set_brightness, self.close = self.dma.set_brightness, self.dma.close
        self.set_brightness(100)

    def order(self) -> "list[Any]":
        """The planes as they are sent."""
        data, size, rows = memoryview(self.data), self.size, []
        for at in range(0, len(data), 2 * size):
            rows += [data[at + size : at + 2 * size]] + [data[at : at + size]] * 2
        return rows

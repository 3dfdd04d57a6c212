"""The P10 (HUB12) panel's picture and byte order, shared by both chips' scans.

A panel lights every fourth row at a time. For phase p it takes, for each column of bytes from
the left, rows p+12, p+8, p+4 and p. The first bytes sent reach the panel farthest along the chain.
"""

import framebuf
import micropython

if False:  # types only
    from typing import Any

    ptr8 = bytearray


class Hub12(framebuf.FrameBuffer):
    def __init__(self, spec: "dict[str, Any]", wide: int, high: int) -> None:
        self.width = wide * 32
        self.height = high * 16
        self.buffer = bytearray(wide * high * 64)
        super().__init__(self.buffer, self.width, self.height, framebuf.MONO_HLSB)
        self.invert = 255 if spec["data_active_low"] else 0
        self.chain = []  # rows of panels, the farthest first: where each starts, and its direction
        for link in range(high):
            band = link
            turned = spec["chain"] == "snake" and (high - link) & 1 == 0
            if spec["upside_down"]:
                band = high - 1 - link
                turned = not turned
            first = band * wide * 64
            self.chain.append((first + wide * 64 - 1, -1) if turned else (first, 1))

    def _pack(self, scan: bytearray, start: int, size: int) -> None:
        """Write the picture into `scan`, phase p at `start + p * size`."""
        columns = self.width >> 3
        for first, step in self.chain:
            _pack_band(self.buffer, first, step, columns, self.invert, scan, start, size)
            start += 4 * columns


@micropython.viper
def _pack_band(
    picture: ptr8,
    first: int,
    step: int,
    columns: int,
    invert: int,
    scan: ptr8,
    start: int,
    size: int,
) -> object:
    """One row of panels. A `step` of -1 reads it backwards from `first`: turned by 180°."""
    row = 0
    while row < 16:
        at = start + (row & 3) * size + 3 - (row >> 2)
        end = at + (columns << 2)
        while at < end:
            bits = picture[first]
            if step < 0:
                bits = (bits << 4 | bits >> 4) & 0xFF
                bits = (bits & 0x33) << 2 | bits >> 2 & 0x33
                bits = (bits & 0x55) << 1 | bits >> 1 & 0x55
            scan[at] = bits ^ invert
            first += step
            at += 4
        row += 1
    return None  # viper has no annotation for that

"""A HUB75 colour panel's picture, and where its pixels go in the stream that DMA repeats.

Drawing is one bit a pixel. `ink` gives boxes their roles, and the theme gives each role a colour.

The stream has a row for each address, and a row has two planes, of which the first is lit twice as
long as the second. A plane is `spec["length"]` samples in the order sent. The low six bits of a
sample are R1 G1 B1 R2 G2 B2; its other bits, and all bytes between planes, are the driver's.
"""

import framebuf
import micropython
from micropython import const

from istiwa import asset

if False:  # types only
    from typing import Any

    ptr8 = bytearray

_BOX_BYTES = const(5)
_THEME_BYTES = const(64)
_LOWER = const(3)  # in an entry of `rows`: how far the row's colour lines are shifted
_TURNED = const(4)


class Hub75(framebuf.FrameBuffer):
    def __init__(
        self, spec: "dict[str, Any]", data: bytearray, start: int, size: int, step: int, mask: int
    ) -> None:
        """Sample n of plane p is in `data` at `start + p * size + n * step`, XORed with `mask`."""
        self.width = width = spec["width"]
        self.height = height = spec["height"]
        self.buffer = bytearray(width * height >> 3)
        super().__init__(self.buffer, width, height, framebuf.MONO_HLSB)
        self.data, self.size, self.step, self.mask = data, size, step, mask
        self.shown = bytearray(self.buffer)
        self.block = spec["block"]
        self.rows = [
            (start + (row >> 3 & 31) * 2 * size + (row >> 8) * step) << 3 | row & 7
            for row in spec["rows"]  # see istiwa_tools/boards/hub75.py
        ]
        self.boxes = b""
        self.ink(b"")
        self.configure({"theme": "test"})

    def configure(self, config: "dict[str, Any]") -> None:
        """Take up a theme; istiwa_tools/build/themes.py describes the file."""
        with open(asset("themes.bin"), "rb") as file:
            at = file.readline().decode().split().index(config["theme"])
            file.seek(at * _THEME_BYTES, 1)
            self.palette = file.read(_THEME_BYTES)
        self.fresh = True

    def ink(self, boxes: bytes) -> None:
        """Each box is x, y, width, height and role. None overlap; what is in none has role 0."""
        boxes += bytes((0, 0, self.width, self.height, 0))  # last, for what the others leave
        if boxes != self.boxes:
            self.boxes, self.fresh = boxes, True

    def report(self) -> "list[list[object]]":
        """The boxes, each with its colour as a web page writes it."""
        boxes: list[list[object]] = []
        for at in range(0, len(self.boxes), _BOX_BYTES):
            colour = 16 + 3 * self.boxes[at + 4]
            boxes.append(list(self.boxes[at : at + 4]))
            boxes[-1].append("#" + self.palette[colour : colour + 3].hex())
        return boxes

    @micropython.viper
    def show(self) -> object:
        """Write the pixels that have changed; after new inks, all the lit ones too."""
        picture, shown, data = ptr8(self.buffer), ptr8(self.shown), ptr8(self.data)
        boxes, palette, rows = ptr8(self.boxes), ptr8(self.palette), self.rows
        size, step, swap = int(self.size), int(self.step), int(self.mask)
        width, height, blocks = int(self.width), int(self.height), 0 - int(self.block)
        at = width * height >> 3 if self.fresh else 0
        while at:
            at -= 1
            shown[at] = shown[at] & (255 ^ picture[at])
        box, last = 0, int(len(self.boxes)) - _BOX_BYTES  # noqa: RUF046
        while box <= last:
            left, y, colour = boxes[box], boxes[box + 1], palette[boxes[box + 4]]
            right, bottom = left + boxes[box + 2], y + boxes[box + 3]
            box += _BOX_BYTES
            while y < bottom and y < height:
                at, column = (y * width + left) >> 3, left
                while column < right:
                    x, bits = column, picture[at]
                    column = (column | 7) + 1
                    todo = (bits ^ shown[at]) & 255 >> (x & 7)
                    if todo:
                        if column > right:
                            todo &= 255 << column - right
                        shown[at] = shown[at] ^ (shown[at] ^ bits) & todo
                        row = int(rows[y])
                        shift, x = row & _LOWER, column - 1
                        keep = 255 ^ 7 << shift
                        long, short = (colour & 7) << shift, colour >> 3 << shift
                        while todo:
                            if todo & 1:
                                place = width - 1 - x if row & _TURNED else x
                                place = (row >> 3) + (place + (place & blocks)) * step
                                lit = bits & 1
                                data[place ^ swap] = data[place ^ swap] & keep | long * lit
                                place = place + size ^ swap
                                data[place] = data[place] & keep | short * lit
                            todo >>= 1
                            bits >>= 1
                            x -= 1
                    at += 1
                y += 1
        self.fresh = False
        return None  # viper has no annotation for that

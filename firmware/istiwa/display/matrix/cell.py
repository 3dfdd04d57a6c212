"""One text in its own box of the panel, standing still or scrolling through it.

A font is bytes: height, spacing, first character, count; then for each character its width (0 if
the font lacks it); then their MONO_VLSB bitmaps, end to end. A picture comes in strips, each a font
of one character: 1, or 2 if it is read from the right.
"""

import micropython
from micropython import const

if False:  # types only
    from typing import Any

    ptr8 = Any

_LEFT = const(1)
_RIGHT = const(2)
_RIGHTWARDS = const(2)
_NEVER_FITS = const(999)


@micropython.viper
def _shift(
    pixels: ptr8, start: int, size: int, stride: int, masks: int, column: int, step: int
) -> object:
    """Move a box one LED left and put `column` at its right edge; the other way if `step` is -1.

    The box is `size` bytes wide; `masks` holds its bits of the first byte and of the last.
    `column` has the top LED in bit 0, and one more bit set past the bottom one.
    """
    while column > 1 and step < 0:
        mask = masks >> 8
        carry = (mask ^ mask >> 1) * (column & 1)
        for at in range(start, start + size):
            if at == start + size - 1:
                mask &= masks
            old = pixels[at]
            pixels[at] = old ^ (old ^ ((old & mask) >> 1 | carry)) & mask
            carry = (old & 1) << 7
            mask = 255
        column >>= 1
        start += stride
    while column > 1:
        at = start + size
        mask = masks & 255
        carry = (mask & (0 - mask)) * (column & 1)
        while at > start:
            at -= 1
            if at == start:
                mask &= masks >> 8
            old = pixels[at]
            pixels[at] = old ^ (old ^ ((old & mask) << 1 | carry)) & mask
            carry = old >> 7
            mask = 255
        column >>= 1
        start += stride
    return None


def fits(font: bytes, text: bytes, room: int) -> int:
    """The LEDs to spare, or a negative number if `text` is too wide or has a missing character."""
    spacing, first, count = font[1], font[2], font[3]
    room += spacing
    for code in text:
        code -= first
        room -= ((0 <= code < count and font[4 + code]) or _NEVER_FITS) + spacing
        if room < 0:
            break
    return room


@micropython.viper
def _bitmap_at(font: ptr8, code: int) -> int:
    columns = 0
    while code:
        columns += font[3 + code]
        code -= 1
    return 4 + font[3] + columns * ((font[0] + 7) >> 3)


@micropython.viper
def _draw(
    pixels: ptr8, stride: int, height: int, font: ptr8, text: ptr8, size: int, x: int, y: int
) -> object:
    """Light a text that fits its box. Rows past `height` are off the panel."""
    if height > font[0]:
        height = font[0]
    for at in range(size):
        code = text[at] - font[2]
        width = font[4 + code]
        start = 0
        for first in range(code):
            start += font[4 + first]
        start = 4 + font[3] + start * ((font[0] + 7) >> 3)
        for _ in range(width):
            for row in range(height):
                if font[start + (row >> 3) * width] >> (row & 7) & 1:
                    pixels[(y + row) * stride + (x >> 3)] |= 128 >> (x & 7)
            start += 1
            x += 1
        x += font[1]
    return None


class Cell:
    # Of a picture: where in the plan its later strips are, and the next one once it has been read.
    rest: "Any" = None
    data: "Any" = None

    def __init__(self, panel: "Any", font: bytes, slot: bytes) -> None:
        self.panel = panel
        self.font = font
        self.slot = slot
        self.text = b""
        self.scrolling = self.passed = False
        # Of a still text, its left edge and width; else the entering glyph's next column and width.
        self.at = self.width = 0

    def show(self, text: bytes) -> None:
        """Draw `text` unless it is there already. One too wide starts to scroll in."""
        if text == self.text:
            return
        panel, font = self.panel, self.font
        _, x, y, room, align = self.slot[:5]
        if self.text:
            panel.fill_rect(x, y, room, font[0], 0)
        self.text = text
        spare = fits(font, text, room)
        self.scrolling = spare < 0 or bool(self.rest)
        if self.scrolling:
            self.next = 0  # the character after the one coming in
            self._owed = 0  # the columns still to come of that one, and of the gap after it
            return
        x += 0 if align & _LEFT else spare if align & _RIGHT else (spare + 1) >> 1
        self.at, self.width = x, room - spare
        _draw(panel.buffer, panel.width >> 3, panel.height - y, font, text, len(text), x, y)

    def step(self) -> None:
        """Scroll by one LED. The text is read from the font as it enters, so length is free."""
        panel, font, slot = self.panel, self.font, self.slot
        step = -1 if font[2] == _RIGHTWARDS else 1
        if not self._owed:
            if self.next and (self.data or self.rest):
                if not self.data:
                    return
                font = self.font = self.data
                self.data = self.next = 0
            left_over = len(self.text) - self.next
            if left_over < 0:
                self.scrolling, self.passed = False, True
                return
            self.width = 0
            self._owed = slot[3]  # blank columns at the end, until the last letter has left
            if left_over:
                code = self.text[self.next] - font[2]
                if 0 <= code < font[3]:
                    self.at, self.width = _bitmap_at(font, code), font[4 + code]
                    self.at += (step < 0) * (self.width - 1)
                self._owed = self.width + font[1]
            self.next += 1
        column = 0
        if self.width and self._owed > font[1]:
            column = font[self.at] | (font[self.at + self.width] << 8 if font[0] > 8 else 0)
            self.at += step
        self._owed -= 1
        left, right = slot[1], slot[1] + slot[3] - 1
        stride = panel.width >> 3
        height = min(font[0], panel.height - slot[2])  # rows for descenders may be off the panel
        _shift(
            panel.buffer,
            slot[2] * stride + (left >> 3),
            (right >> 3) - (left >> 3) + 1,
            stride,
            (255 >> (left & 7)) << 8 | 255 << (7 - (right & 7)) & 255,
            column & (1 << height) - 1 | 1 << height,
            step,
        )

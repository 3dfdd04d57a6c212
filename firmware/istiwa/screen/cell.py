"""One text in its own box of the panel, standing still or scrolling through it.

A font is bytes: height, spacing, first character, count; then count + 1 little-endian offsets, of
each glyph's MONO_VLSB bitmap. A character that the font lacks has an empty one.
"""

import micropython
from framebuf import MONO_VLSB
from micropython import const

if False:  # types only
    from typing import Any

    ptr8: Any

_LEFT = const(1)
_RIGHT = const(2)


@micropython.viper
def _shift_left(buffer, start: int, stride: int, rows: int, size: int, masks: int, column: int):  # type: ignore[no-untyped-def]  # noqa: ANN001, ANN202
    """Move a box one LED left and put `column` (top in bit 0) at its right edge.

    The box is `size` bytes wide; `masks` holds its bits of the first byte and of the last.
    """
    pixels = ptr8(buffer)
    while rows:
        at = start + size - 1
        mask = masks & 255
        carry = (mask & (0 - mask)) * (column & 1)
        while at >= start:
            if at == start:
                mask &= masks >> 8
            old = int(pixels[at])
            pixels[at] = (old & (mask ^ 255)) | (((old & mask) << 1 | carry) & mask)
            carry = old >> 7
            mask = 255
            at -= 1
        column >>= 1
        start += stride
        rows -= 1


def _offset(font: bytes, code: int) -> int:
    """Where a character's bitmap starts, which is where the one before it ends."""
    at = 4 + 2 * min(max(code - font[2], 0), font[3])
    return font[at] | font[at + 1] << 8


def text_width(font: bytes, text: bytes, limit: int) -> int:
    """In LEDs, or something over `limit` if it is wider or the font lacks a character."""
    pages = (font[0] + 7) >> 3
    width = -font[1]
    for code in text:
        size = _offset(font, code + 1) - _offset(font, code)
        width += size // pages + font[1]
        if not size or width > limit:
            return limit + 1
    return width


class Cell:
    def __init__(self, panel: "Any", font: bytes, x: int, y: int, width: int, align: int) -> None:
        self._panel = panel
        self._font = font
        self._x = x
        self._y = y
        self._width = width
        self._align = align
        self._text = b""
        self._next = 0  # the character after the one coming in
        self._at = 0  # in the font: the next column of the one coming in
        self._glyph_width = 0
        self._owed = 0  # its columns still to come, and the gap after it
        self.scrolling = False

    def show(self, text: bytes) -> None:
        """Draw `text` unless it is there already. One too wide starts to scroll in."""
        if text == self._text:
            return
        panel, font, x, room = self._panel, self._font, self._x, self._width
        height = font[0]
        if self._text:
            panel.fill_rect(x, self._y, room, height, 0)
        self._text = text
        self._next = self._owed = 0
        spare = room - text_width(font, text, room)
        self.scrolling = spare < 0
        if self.scrolling:
            return
        x += 0 if self._align == _LEFT else spare if self._align == _RIGHT else (spare + 1) >> 1
        bitmaps = memoryview(font)
        for code in text:
            start = _offset(font, code)
            width = (_offset(font, code + 1) - start) // ((height + 7) >> 3)
            panel.blit((bitmaps[start:], width, height, MONO_VLSB), x, self._y)
            x += width + font[1]

    def step(self) -> None:
        """Scroll by one LED. The text is read from the font as it enters, so length is free."""
        font = self._font
        if not self._owed:
            if self._next > len(self._text):
                self.scrolling = False
                return
            if self._next < len(self._text):
                code = self._text[self._next]
                self._at = _offset(font, code)
                self._glyph_width = (_offset(font, code + 1) - self._at) // ((font[0] + 7) >> 3)
                self._owed = self._glyph_width + font[1]
            else:  # blank columns, until the last letter has left
                self._glyph_width = 0
                self._owed = self._width
            self._next += 1
        column = 0
        if self._glyph_width and self._owed > font[1]:
            column = font[self._at]
            if font[0] > 8:
                column |= font[self._at + self._glyph_width] << 8
            self._at += 1
        self._owed -= 1
        panel, left = self._panel, self._x
        right = left + self._width - 1
        stride = panel.width >> 3
        _shift_left(
            panel.buffer,
            self._y * stride + (left >> 3),
            stride,
            min(font[0], panel.height - self._y),
            (right >> 3) - (left >> 3) + 1,
            (255 >> (left & 7)) << 8 | 255 << (7 - (right & 7)) & 255,
            column,
        )

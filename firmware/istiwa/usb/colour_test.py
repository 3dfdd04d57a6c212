"""A colour panel's test pictures. The host may try other panels than the board file's."""

from istiwa.hardware.wiring import open_panel
from istiwa.usb.self_test import board

if False:  # types only
    from typing import Any

_PERCENT = 30


def pattern(spec: "dict[str, Any]") -> None:
    """Straight lines, which any fault in the order of the LEDs breaks, and a triangle."""
    panel = open_panel(board, spec=spec)
    panel.set_brightness(_PERCENT)
    right, bottom, middle = panel.width - 1, panel.height - 1, panel.width // 2
    panel.rect(0, 0, panel.width, panel.height, 1)
    panel.line(0, 0, right, bottom, 1)
    panel.line(0, bottom, right, 0, 1)
    for row in range(panel.height // 4):
        panel.hline(middle - 1 - row, 2 + row, 2 * row + 2, 1)
    panel.show()


def colours() -> None:
    """R, G and B over bars, which the test theme's roles 1 to 3 make red, green and blue."""
    panel = board.panel
    panel.fill(0)
    boxes, third = b"", panel.width // 3
    for at, letter in enumerate("RGB"):
        panel.text(letter, at * third + third // 2 - 4, 1, 1)
        panel.fill_rect(at * third + 1, 10, third - 2, panel.height - 11, 1)
        boxes += bytes((at * third, 0, third, panel.height, at + 1))
    panel.ink(boxes)
    panel.show()
    panel.ink(b"")  # the next picture is white

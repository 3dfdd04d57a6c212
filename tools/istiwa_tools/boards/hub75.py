"""A colour panel's section of a board file: its checks, and the facts that its drivers need."""

import re
from collections.abc import Mapping
from typing import Any

from istiwa import BadInput
from istiwa_tools.paths import ASSETS

COLOUR_PINS = ("r1", "g1", "b1", "r2", "g2", "b2")
CONTROL_PINS = ("clk", "latch", "oe")
ADDRESS_PINS = ("a", "b", "c", "d", "e")
_SOCKET = "r1 g1 b1 GND r2 g2 b2 e a b c d clk latch oe GND".split()
TERMINALS = {
    name: f"{name[:3].upper()} (HUB75 pin {_SOCKET.index(name) + 1})"
    for name in (*COLOUR_PINS, *ADDRESS_PINS, *CONTROL_PINS)
}
_PANEL_HEIGHTS = (16, 32, 64)
_WIDEST = 255  # a box's edges are bytes
_LOWER, _TURNED = 3, 4  # as in istiwa/hardware/hub75.py


def sizes() -> list[tuple[int, int]]:
    """Those that have a layout."""
    headings = re.findall(r"^\[(\d+)x(\d+)", (ASSETS / "layouts.txt").read_text("utf-8"), re.M)
    found = {(int(width), int(height)) for width, height in headings}
    return sorted(size for size in found if size[0] <= _WIDEST and size[1] % 16 == 0)


def complete(panel: dict[str, Any]) -> None:
    """Check what no one key can tell, fill in the scan, and add the facts."""
    width, height, stacked = panel["width"], panel["height"], panel["stacked"]
    if (width, height) not in sizes():
        widths = [str(size[0]) for size in sizes() if size[1] == height]
        heights = sorted({size[1] for size in sizes()})
        raise BadInput(
            f"panel.width must be one of {', '.join(widths)} at that height, not {width}"
            if widths
            else f"panel.height must be one of {', '.join(map(str, heights))}, not {height}"
        )
    if height / stacked not in _PANEL_HEIGHTS:
        raise BadInput(
            f"panel.stacked: {stacked} rows of panels 16, 32 or 64 LEDs high can't make {height}"
        )
    half = height // stacked // 2
    scan = panel["scan"] = panel["scan"] or half
    if scan not in (half, half // 2):
        raise BadInput(
            f"panel.scan must be {half} (indoor) or {half // 2} (outdoor) for panels"
            f" {2 * half} LEDs high, not {scan}; for a wall of lower panels, set panel.stacked"
        )
    if scan == half and (panel["block"] or panel["upper_first"]):
        raise BadInput(
            f"panel.block and upper_first are for outdoor panels: set panel.scan = {half // 2},"
            " or leave them out"
        )
    if scan < half:
        panel["block"] = panel["block"] or 8
        if width % panel["block"]:
            raise BadInput(f"panel.block must divide the width, {width}, not {panel['block']}")
    wired = [name for name in ADDRESS_PINS if name in panel]
    for name in ADDRESS_PINS[: max(len(wired), scan.bit_length() - 1)]:
        if name not in panel:
            needs = f"1/{scan} scan needs it" if name > wired[-1] else f"{wired[-1]} is there"
            raise BadInput(f"panel.{name} is missing, and {needs}")
    panel |= {
        "wide": 1,  # the phone can't change a colour panel's size
        "high": 1,
        "oe_active_low": True,
        "pins": [panel[name] for name in (*COLOUR_PINS, *CONTROL_PINS, *wired)],
        "length": width * stacked * half // scan,  # of the chain, in clocks
        "rows": [_row(panel, y) for y in range(height)],
    }


def _row(panel: Mapping[str, Any], y: int) -> int:
    """Its first sample << 8 | its address << 3 | flags. The first sent reach the farthest panel.

    An outdoor panel lights two rows in each half at once, and takes their blocks by turns.
    """
    scan, stacked = panel["scan"], panel["stacked"]
    tall = panel["height"] // stacked
    link, y = divmod(y, tall)
    turned = panel["upside_down"]
    if turned:
        link = stacked - 1 - link
    turned ^= panel["chain"] == "snake" and (stacked - link) % 2 == 0
    lower, y = divmod(tall - 1 - y if turned else y, tall // 2)
    first = link * panel["width"] * (tall // 2 // scan)
    first += panel["block"] * ((y < scan) != panel["upper_first"])
    return int(first << 8 | y % scan << 3 | _TURNED * turned | _LOWER * lower)


def check_pio_pins(panel: Mapping[str, Any], chip: str) -> None:
    for group in (COLOUR_PINS, CONTROL_PINS, ADDRESS_PINS):
        names = [name for name in group if name in panel]
        pins = [panel[name] for name in names]
        if pins != list(range(pins[0], pins[0] + len(pins))):
            raise BadInput(
                f"the {chip}'s PIO needs panel.{', '.join(names)} on consecutive GPIOs, in that"
                f" order, not {', '.join(map(str, pins))}"
            )

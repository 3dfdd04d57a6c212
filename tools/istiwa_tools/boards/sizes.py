"""The sizes of panel that a board's chip has RAM for."""

from collections.abc import Mapping
from contextlib import suppress
from itertools import product
from typing import Any

from istiwa import BadInput
from istiwa.hardware.panel_size import check_panel, check_panel_size
from istiwa.settings.schema import SCHEMA
from istiwa_tools.boards.chips import is_short_of_ram

MOST_PANELS = 12
_MOST_PANELS_IF_SHORT = 8
_MOST_COLOUR_LEDS_IF_SHORT = 64 * 32
_MODULE_LEDS = {"p10": (32, 16), "max7219": (8, 8)}
_TOO_SMALL = "a plain ESP32 has too little RAM to spare for"


def panel_sizes(kind: str, most: int = MOST_PANELS) -> list[tuple[int, int]]:
    """Those that the settings may name, in panels across and down."""
    (_, _, widest), (_, _, highest) = (SCHEMA[key][1] for key in ("panels_wide", "panels_high"))
    sizes = []
    for high, wide in product(range(1, highest + 1), range(1, widest + 1)):
        with suppress(BadInput):
            check_panel_size(kind, wide, high, most)
            sizes.append((wide, high))
    return sizes


def led_sizes(panel: Mapping[str, Any]) -> list[tuple[int, int]]:
    if "width" in panel:
        return [(panel["width"], panel["height"])]
    width, height = _MODULE_LEDS[panel["kind"]]
    sizes = panel_sizes(panel["kind"], panel["most"])
    return [(wide * width, high * height) for wide, high in sizes]


def limit_to_chip(board: dict[str, Any]) -> None:
    """Note the chip's limit for the firmware, and hold the board file's own size to it."""
    panel, short = board["panel"], is_short_of_ram(board)
    panel["most"] = _MOST_PANELS_IF_SHORT if short else MOST_PANELS
    if short and "width" in panel and panel["width"] * panel["height"] > _MOST_COLOUR_LEDS_IF_SHORT:
        raise BadInput(
            f"{_TOO_SMALL} {panel['width']}×{panel['height']} in colour;"
            " it fits an RP2040 or RP2350, as in picow-hub75"
        )
    check_fits(panel, {"panels_wide": None, "panels_high": None, "layout": "auto"})


def check_fits(panel: dict[str, Any], settings: dict[str, Any]) -> None:
    """As the board checks them, but naming the chips that a size too large for this one fits."""
    check_panel(panel | {"most": MOST_PANELS}, settings)
    try:
        check_panel(panel, settings)
    except BadInput as error:
        text = f"{error}: {_TOO_SMALL} it. It fits an ESP32-S3, RP2040 or RP2350"
        raise BadInput(text, error.code, error.field, error.values) from None

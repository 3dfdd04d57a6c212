"""Which settings a seven-segment board leaves without effect."""

from collections.abc import Mapping
from typing import Any

from istiwa.hisab import PRAYERS
from istiwa_tools.segments.groups import shown

_NEED_A_MATRIX = [
    "announcements",
    "scroll_speed",
    "show_pasaran",
    "layout",
    "panels_wide",
    "panels_high",
    "theme",
    "arabic",
    "pictures",
]
_NEED_A_MATRIX += ["officers", "tarawih_officers", "cash", "pages", "page_s", "phrases"]
_NEED_A_MATRIX += ["temperature_offset_c"]
_NEED_DIMMING = ["brightness_day", "brightness_night"]


def unused_settings(board: Mapping[str, Any]) -> list[str]:
    if "segments" not in board:
        return []
    if "panel" in board:
        return ["layout"] * (set(PRAYERS) <= set(shown(board["segments"])))
    dims = board["segments"]["kind"] == "max7219" or "oe" in board["segments"]
    return _NEED_A_MATRIX + ([] if dims else _NEED_DIMMING)


def firmware_facts(board: Mapping[str, Any]) -> dict[str, str]:
    """For board.json: what a matrix need not repeat, and the settings that do nothing."""
    if "segments" not in board:
        return {}
    facts = {"unused": " ".join(unused_settings(board))}
    return facts | ({"shown": " ".join(shown(board["segments"]))} if "panel" in board else {})

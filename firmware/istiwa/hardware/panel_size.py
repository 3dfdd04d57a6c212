"""The sizes that the drivers can scan. Pure, so the host checks by the same rule."""

from istiwa import BadInput

if False:  # types only
    from typing import Any


def check_panel_size(kind: str, wide: int, high: int, most: int = 12) -> None:
    """`most` is how many P10 panels the chip has RAM for."""
    if kind not in ("p10", "max7219"):
        if wide * high > 1:
            field = "panels_wide" if wide > 1 else "panels_high"
            raise BadInput("a colour panel's size is set in its board file", "range", field, (1, 1))
        return
    p10 = kind == "p10"
    tallest, least = (3, 1) if p10 else (1, 4)
    widest = min(8, most // max(high, 1)) if p10 else 8
    if not 1 <= high <= tallest:
        field, limits = "panels_high", (1, tallest)
    elif not least <= wide <= widest or wide % least:
        field, limits = "panels_wide", (least, widest)
    else:
        return
    text = "MAX7219 modules go 4×1 or 8×1"
    if p10:
        text = f"P10 panels go up to 8×1, {most // 2}×2 or {most // 3}×3"
        text += " on this chip" * (most < 12)
    raise BadInput(f"{text}, not {wide}×{high}", "range", field, limits)


def check_panel(panel: "dict[str, Any]", settings: "dict[str, Any]") -> None:
    """Whether the settings suit the panel of a board file."""
    wide, high = settings["panels_wide"] or panel["wide"], settings["panels_high"] or panel["high"]
    check_panel_size(panel["kind"], wide, high, panel["most"])
    if settings["layout"] == "all-times":
        width, height = panel.get("width", 32 * wide), panel.get("height", 16 * high)
        if panel["kind"] == "max7219" or width < (64 if height > 16 else 128):
            text = "all the times at once need 64×32 or 128×16 LEDs, or more"
            raise BadInput(text, "small_panel", "layout")

"""The sizes that the drivers can scan. Pure, so the host checks by the same rule."""

from istiwa import BadInput


def check_panel_size(kind: str, wide: int, high: int) -> None:
    if kind == "hub75":
        if wide * high > 1:
            field = "panels_wide" if wide > 1 else "panels_high"
            raise BadInput("a colour panel's size is set in its board file", "range", field, (1, 1))
        return
    p10 = kind == "p10"
    tallest = 2 if p10 else 1
    least, most = (1, 8 - 2 * high) if p10 else (4, 8)
    if not 1 <= high <= tallest:
        field, limits = "panels_high", (1, tallest)
    elif not least <= wide <= most or wide % least:
        field, limits = "panels_wide", (least, most)
    else:
        return
    sizes = "P10 panels go up to 6×1 or 4×2" if p10 else "MAX7219 modules go 4×1 or 8×1"
    raise BadInput(f"{sizes}, not {wide}×{high}", "range", field, limits)

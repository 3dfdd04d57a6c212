"""A year's differences as a picture: a panel for each time, and a line for each timetable."""

import math
from itertools import cycle

from PIL import Image, ImageDraw, ImageFont

from istiwa.hisab import TIMES
from istiwa_tools import dates
from istiwa_tools.reports.comparison import Comparison

_SCALE = 3  # drawn this much too large and reduced, which smooths the lines
_PANEL_WIDTH, _PANEL_HEIGHT, _ACROSS = 300, 215, 4
_LEFT, _TOP, _RIGHT, _BOTTOM = 48, 26, 10, 30
_HEADING_HEIGHT, _CAPTION_HEIGHT = 44, 30
_LEGEND_ROWS = 10
_STRIPE_DAYS = 12
_SMOOTHED = ", margins included and rounding averaged out"
_INK, _FAINT, _GRID = "#1c2421", "#66706c", "#e3e7e5"
# Okabe and Ito's colours, which colour-blind readers can tell apart, then darker ones.
_COLOURS = (
    "#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#000000", "#7b3294",
    "#8c510a", "#999999", "#003c5f", "#7a1f00", "#004d38", "#7d3c61", "#b3a800", "#2b7c9e",
    "#e7298a", "#66a61e", "#a6761d",
)  # fmt: skip

Point = tuple[float, float]


class _Canvas:
    def __init__(self, width: int, height: int) -> None:
        self.image = Image.new("RGB", (width * _SCALE, height * _SCALE), "white")
        self._draw = ImageDraw.Draw(self.image)

    def line(self, points: list[Point], colour: str, width: int = 3) -> None:
        self._draw.line([(x * _SCALE, y * _SCALE) for x, y in points], colour, width, "curve")

    def text(self, at: Point, text: str, size: int, colour: str = _INK, anchor: str = "lm") -> None:
        font = ImageFont.load_default(size * _SCALE)
        self._draw.text((at[0] * _SCALE, at[1] * _SCALE), text, colour, font, anchor)


def _ticks(values: list[float], least_step: float) -> list[float]:
    """Round values that span these and zero."""
    low, high = min(0, *values), max(0, *values)
    rough = max((high - low) / 5, least_step)
    decade = 10 ** math.floor(math.log10(rough))
    step = next(decade * times for times in (1, 2, 5, 10) if decade * times >= rough)
    first, last = math.floor(low / step), math.ceil(high / step)
    return [step * at for at in range(first - (first == last), last + 1 + (first == last))]


def _panel(
    canvas: _Canvas, corner: Point, lines: list[list[float]], days: range, least_step: float
) -> None:
    left, right = corner[0] + _LEFT, corner[0] + _PANEL_WIDTH - _RIGHT
    top, bottom = corner[1] + _TOP, corner[1] + _PANEL_HEIGHT - _BOTTOM
    ticks = _ticks([value for line in lines for value in line], least_step)

    def x(at: float) -> float:
        return left + (right - left) * at / (len(days) - 1)

    def y(value: float) -> float:
        return bottom - (bottom - top) * (value - ticks[0]) / (ticks[-1] - ticks[0])

    for at, date in enumerate(map(dates.from_day, days)):
        if date.day == 1:
            canvas.line([(x(at), top), (x(at), bottom)], _GRID)
            canvas.text((x(at + 15), bottom + 11), f"{date:%b}"[0], 11, _FAINT, "mm")
    for tick in ticks:
        canvas.line([(left, y(tick)), (right, y(tick))], _GRID if tick else _FAINT)
        canvas.text((left - 6, y(tick)), f"{tick:+g}" if tick else "0", 11, _FAINT, "rm")
    curves = [[(x(at), y(value)) for at, value in enumerate(line)] for line in lines]
    for curve, colour in zip(curves, cycle(_COLOURS)):
        canvas.line(curve, colour, 6)
    # Each takes its turn on top, so that lines which coincide show as stripes.
    for start, (curve, colour) in zip(
        range(0, len(days), _STRIPE_DAYS), cycle(zip(curves, cycle(_COLOURS))), strict=False
    ):
        canvas.line(curve[start : start + _STRIPE_DAYS + 1], colour, 6)


def draw(heading: str, comparisons: list[Comparison], days: range) -> Image.Image:
    block_height = _CAPTION_HEIGHT + 2 * _PANEL_HEIGHT
    canvas = _Canvas(_ACROSS * _PANEL_WIDTH + 10, _HEADING_HEIGHT + block_height * len(comparisons))
    canvas.text((14, 24), heading, 19)
    for block, comparison in enumerate(comparisons):
        top = _HEADING_HEIGHT + block * block_height
        canvas.text((14, top + 14), comparison.caption + _SMOOTHED * (not comparison.raw), 15)
        differences = comparison.differences(days, smooth=True)
        corners = [
            (at % _ACROSS * _PANEL_WIDTH, top + _CAPTION_HEIGHT + at // _ACROSS * _PANEL_HEIGHT)
            for at in range(len(TIMES))
        ]
        for time, corner in zip(TIMES[1:], corners, strict=False):
            canvas.text((corner[0] + _LEFT, corner[1] + 12), time.title(), 14)
            lines = [by_time[time] for by_time in differences.values()]
            _panel(canvas, corner, lines, days, 0.05 if comparison.raw else 1)
        for at, (name, colour) in enumerate(zip(differences, cycle(_COLOURS))):
            x = corners[-1][0] + 24 + at // _LEGEND_ROWS * 140
            y = corners[-1][1] + _TOP + at % _LEGEND_ROWS * 18
            canvas.line([(x, y), (x + 20, y)], colour, 9)
            canvas.text((x + 27, y), name, 13)
    return canvas.image.reduce(_SCALE)

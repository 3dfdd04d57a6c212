"""Where a board's digits and labels are drawn. The simulator and the phone page both follow it.

A board file says nothing of that, so this is the usual arrangement: the clock over the dates, and
the times in a row beneath. A digit's own shapes are for a height of 100.
"""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from istiwa.hisab import TIMES
from istiwa_tools.segments.groups import UNUSED, chain_of, places

Points = list[tuple[float, float]]

WIDTH = 1000
_RED, _GREEN, _AMBER = "#ff3b24", "#46f06a", "#ffb020"
_COLOURS = {"date": _GREEN, "hijri": _GREEN, "iqomah": _AMBER}
_PITCH, _COLON_GAP, _GROUP_GAP = 76, 20, 30
_MARGIN, _LABEL, _PADDING, _BETWEEN = 36, 44, 14, 22


def _slanted(points: Points) -> Points:
    return [(round(x + 0.08 * (100 - y), 1), y) for x, y in points]


def _bar(x: float, y: float, length: float, upright: bool) -> Points:
    outline = [
        (1.5, 0),
        (7, -5.5),
        (length - 7, -5.5),
        (length - 1.5, 0),
        (length - 7, 5.5),
        (7, 5.5),
    ]
    return _slanted([(x + w, y + v) if upright else (x + v, y + w) for v, w in outline])


def _dot(x: float, y: float) -> Points:
    corners = [(-6, -3), (-3, -6), (3, -6), (6, -3), (6, 3), (3, 6), (-3, 6), (-6, 3)]
    return _slanted([(x + dx, y + dy) for dx, dy in corners])


SHAPES = {
    "a": [_bar(6, 6, 42, False)],
    "b": [_bar(48, 6, 44, True)],
    "c": [_bar(48, 50, 44, True)],
    "d": [_bar(6, 94, 42, False)],
    "e": [_bar(6, 50, 44, True)],
    "f": [_bar(6, 6, 44, True)],
    "g": [_bar(6, 50, 42, False)],
    "p": [_dot(65, 94)],
    ":": [_dot(75, 30), _dot(75, 70)],
    ";": [_dot(-21, 30), _dot(-21, 70)],  # a colon that the digit after it drives
}


@dataclass
class Figure:
    """A digit as drawn."""

    x: float
    y: float
    scale: float
    colour: str
    shapes: str  # the one on each bit, from the lowest
    active_low: bool


@dataclass
class Face:
    width: int = WIDTH
    height: int = 0
    shapes: dict[str, list[Points]] = field(default_factory=lambda: SHAPES)
    digits: list[Figure | None] = field(default_factory=list)  # the farthest first
    windows: list[tuple[float, float, float, float]] = field(default_factory=list)  # x, y, w, h
    labels: list[tuple[str, float, float]] = field(default_factory=list)  # a group, and the centre


def point_shapes(group: Mapping[str, Any]) -> list[str]:
    """For each digit: `p` for a point, or the colon after or before it that its point drives."""
    shapes, points = ["p"] * len(group["order"]), group["points"]
    if group["shows"] not in ("date", "hijri") and "." not in group["format"]:
        written = places(group["format"])
        for point in points:
            if point < len(written) and written[point - 1] != written[point]:
                shapes[point - 1] = ":"
            elif point > 1 and written[point - 2] != written[point - 1]:
                shapes[point - 1] = ";"
    return shapes


def _offsets(groups: Mapping[int, Any]) -> tuple[dict[tuple[int, int], int], int]:
    """Each digit's x in one window, by its group and place; and their width."""
    offsets, x = {}, 0
    for at, group in groups.items():
        shapes = "".join(point_shapes(group))
        for place in range(len(shapes)):
            offsets[at, place] = x
            x += _PITCH + _COLON_GAP * (shapes[place] == ":" or shapes[place + 1 :][:1] == ";")
            x += _COLON_GAP * (shapes[place] == "p" and place + 1 in group["points"])
        x += _GROUP_GAP
    return offsets, x - _GROUP_GAP - 4


def windows_of(section: Mapping[str, Any]) -> list[list[dict[int, Any]]]:
    """Lines of windows, each with its groups by their index. A date in pieces has one window."""
    groups = dict(enumerate(section["groups"]))

    def showing(*names: str) -> list[dict[int, Any]]:
        found = [{at: g for at, g in groups.items() if g["shows"] == name} for name in names]
        return [window for window in found if window]

    rows = showing(*TIMES)
    half = len(rows) if len(rows) <= 5 else (len(rows) + 1) // 2
    lines = [showing("clock", "iqomah"), showing("date", "hijri"), rows[:half], rows[half:]]
    return [line for line in lines if line]


def shows_of(window: Mapping[int, Any]) -> str:
    return str(next(iter(window.values()))["shows"])


def face_of(section: Mapping[str, Any]) -> Face:
    face, spots, y = Face(), {}, _MARGIN + _LABEL + 10.0
    face.labels.append(("title", WIDTH / 2, _MARGIN + _LABEL / 2))
    for line in windows_of(section):
        names = [shows_of(window) for window in line]
        laid = [_offsets(window) for window in line]
        sizes = [
            1.3 if name == "clock" else 0.5 if name in ("date", "hijri") else 0.6 for name in names
        ]
        room = WIDTH - 2 * _MARGIN - 2 * _PADDING * len(line) - _BETWEEN * (len(line) - 1)
        needed = sum(size * width for size, (_, width) in zip(sizes, laid, strict=True))
        shrink = min(1, room / needed)
        spare = (room - needed * shrink) / (len(line) + 1)
        bottom = y + _LABEL * (names[0] != "clock") + 100 * sizes[0] * shrink + 2 * _PADDING
        x = _MARGIN + spare
        for name, size, (offsets, width) in zip(names, sizes, laid, strict=True):
            scale = round(size * shrink, 3)
            wide, high = round(width * scale) + 2 * _PADDING, round(100 * scale) + 2 * _PADDING
            left, top = round(x), round(bottom - high)
            face.windows.append((left, top, wide, high))
            if name != "clock":
                face.labels.append((name, left + wide // 2, top - _LABEL // 2 + 2))
            for key, offset in offsets.items():
                spots[key] = round(left + _PADDING + offset * scale, 1), top + _PADDING, scale
            x += wide + _BETWEEN + spare
        y = bottom + 10
    face.height = round(y) + _MARGIN - 10
    for digit in chain_of(section)[::-1]:
        if digit.shows == UNUSED:
            face.digits.append(None)
            continue
        shapes = digit.wired.replace("p", point_shapes(section["groups"][digit.group])[digit.place])
        colour = _COLOURS.get(digit.shows, _RED)
        face.digits.append(
            Figure(*spots[digit.group, digit.place], colour, shapes, digit.active_low)
        )
    return face

"""Pictures of a seven-segment board that look like one on a mosque's wall."""

from collections.abc import Callable, Iterable, Mapping
from itertools import groupby
from pathlib import Path
from typing import Any

from PIL import Image, ImageChops, ImageColor, ImageDraw, ImageFilter, ImageFont

from istiwa_tools import languages
from istiwa_tools.segments.face import face_of, point_shapes, shows_of, windows_of
from istiwa_tools.segments.reading import Digits

_FINE = 2  # drawn this much larger, then reduced, for smooth edges
_BOARD, _GOLD, _WINDOW = (9, 52, 38), (222, 186, 98), (10, 9, 9)
_UNLIT = 0.11
_PANEL_MARGIN, _PANEL_HEIGHT = 36, 260
_GIF_COLOURS = 64
# Colours of the terminal's 256.
_TERMINAL = {"date": 46, "hijri": 46, "iqomah": 214}
_TERMINAL_RED, _TERMINAL_GOLD = 196, 179


def _label(name: str, language: str) -> str:
    words = languages.read(language)
    return str(words["part"]["digits"].get("face_" + name) or words["page"][name]).upper()


def _fitted(panel: Image.Image, width: int) -> Image.Image:
    scale = min((width - 2 * _PANEL_MARGIN) / panel.width, _PANEL_HEIGHT / panel.height)
    return panel.resize((round(panel.width * scale), round(panel.height * scale)))


def _hang(picture: Image.Image, panel: Image.Image) -> None:
    panel = _fitted(panel, picture.width)
    top = picture.height - _PANEL_MARGIN - panel.height
    picture.paste(panel, ((picture.width - panel.width) // 2, top))


def render(digits: Digits, language: str, panel: Image.Image | None = None) -> Image.Image:
    """`panel` is a picture of the matrix, which hangs under the digits."""
    face = face_of(digits.section)
    size = face.width, face.height + (_fitted(panel, face.width).height + 26 if panel else 0)
    picture = Image.new("RGB", (size[0] * _FINE, size[1] * _FINE), _BOARD)
    light = Image.new("RGB", picture.size)
    pen, light_pen = ImageDraw.Draw(picture), ImageDraw.Draw(light)

    def box(x: float, y: float, wide: float, high: float, **style: Any) -> None:
        corners = [_FINE * value for value in (x, y, x + wide, y + high)]
        pen.rounded_rectangle(corners, 8 * _FINE, outline=_GOLD, **style)

    box(10, 10, size[0] - 20, size[1] - 20, width=3 * _FINE)
    for window in face.windows:
        box(*window, fill=_WINDOW, width=_FINE)
    for name, x, y in face.labels:
        font = ImageFont.load_default(_FINE * (38 if name == "title" else 25))
        pen.text((_FINE * x, _FINE * y), _label(name, language), _GOLD, font, "mm", stroke_width=1)
    level = (digits.brightness / 100) ** 0.3  # as the eye sees it
    for figure, byte in zip(face.digits, digits.outputs, strict=True):
        for bit, shape in enumerate(figure.shapes) if figure else ():
            assert figure
            colour = ImageColor.getrgb(figure.colour)
            for outline in face.shapes.get(shape, ()):
                points = [
                    (_FINE * (figure.x + figure.scale * x), _FINE * (figure.y + figure.scale * y))
                    for x, y in outline
                ]
                pen.polygon(points, tuple(round(8 + _UNLIT * part) for part in colour))
                if byte >> bit & 1 != figure.active_low:
                    light_pen.polygon(points, tuple(round(level * part) for part in colour))
    picture, light = picture.reduce(_FINE), light.reduce(_FINE)
    glow = light.filter(ImageFilter.GaussianBlur(5)).point(lambda value: value * 0.5)
    picture = ImageChops.screen(ImageChops.lighter(picture, light), glow)
    if panel:
        _hang(picture, panel)
    return picture


def save_gif(
    frames: Iterable[tuple[Digits, Any]],
    frame_ms: int,
    path: Path | str,
    language: str,
    draw_panel: Callable[[Any], Image.Image | None],
) -> None:
    """Each frame is the digits, and the matrix, of which `draw_panel` gives a picture or None."""
    runs = [(frame, len(list(same))) for frame, same in groupby(frames)]
    faces: dict[Digits, Image.Image] = {}

    def picture(digits: Digits, frame: Any) -> Image.Image:
        panel = draw_panel(frame)
        if digits not in faces:
            faces.clear()
            faces[digits] = render(digits, language, panel)
        whole = faces[digits]
        if panel:
            _hang(whole, panel)
        return whole.reduce(2).quantize(_GIF_COLOURS, Image.Quantize.FASTOCTREE)

    pictures = (picture(*frame) for frame, _ in runs)
    durations = [frame_ms * count for _, count in runs]
    next(pictures).save(
        path, "GIF", save_all=True, append_images=pictures, duration=durations, loop=0
    )


def _large(segments: str, point: str) -> list[str]:
    def on(segment: str, mark: str) -> str:
        return mark if segment in segments else " " * len(mark)

    colon = on("p", "•")
    before, middle = colon * (point == ";"), colon if point == ":" else " "
    after = on("p", ".") if point == "p" else middle
    return [
        " " * len(before) + f" {on('a', '_')}  ",
        f"{before}{on('f', '|')}{on('g', '_')}{on('b', '|')}{middle}",
        f"{before}{on('e', '|')}{on('d', '_')}{on('c', '|')}{after}",
    ]


def draw(digits: Digits, language: str, columns: int, rows: int, colour: bool = True) -> list[str]:
    """For a terminal: each segment, if there is room, and otherwise the digits as text."""
    lit, text = digits.by_group(), digits.text()

    def paint(line: str, number: int) -> str:
        return f"\x1b[48;5;16;1;38;5;{number}m{line}\x1b[0m" if colour else line

    def large(window: Mapping[int, Any]) -> list[str]:
        cells = [
            _large(segments, point)
            for at, group in window.items()
            for segments, point in zip(lit[at], point_shapes(group), strict=True)
        ]
        return ["".join(line) for line in zip(*cells, strict=True)]

    for body in (large, lambda window: [text[shows_of(window)]]):
        lines, widest = [], 0
        for windows in windows_of(digits.section):
            blocks, used = [], 0
            for window in windows:
                name = shows_of(window)
                label, drawn = _label(name, language), body(window)
                width = max(len(label), len(drawn[0]), 8) + 2
                ink = _TERMINAL.get(name, _TERMINAL_RED)
                blocks.append([paint(label.ljust(width), _TERMINAL_GOLD)])
                blocks[-1] += [paint(line.ljust(width), ink) for line in drawn]
                used += width
            lines += ["".join(parts) for parts in zip(*blocks, strict=True)]
            widest = max(widest, used)
        if widest <= columns and len(lines) <= rows:
            break
    return lines

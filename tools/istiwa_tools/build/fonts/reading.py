"""Reads words back from a panel's pixels, by matching whole glyphs exactly."""

from dataclasses import dataclass
from functools import cache, lru_cache
from itertools import compress, count

from istiwa_tools.build.fonts.faces import Glyph, all_fonts
from istiwa_tools.build.fonts.layouts import ALL_TIMES, all_layouts

Places = tuple[tuple[str, int], ...]  # where to look: a font, and the top row of its line


@dataclass(frozen=True)
class Run:
    """Letters of one font, side by side."""

    text: str
    font: str
    left: int
    top: int
    columns: tuple[int, ...]  # its lit LEDs, the panel's top row in bit 0

    @property
    def lit(self) -> int:
        return sum(column.bit_count() for column in self.columns)


@cache
def _by_first_column(name: str) -> dict[int, list[tuple[str, Glyph, int, int]]]:
    """Each character, its lit columns, and how many blank ones come before and after them."""
    index: dict[int, list[tuple[str, Glyph, int, int]]] = {}
    for character, glyph in sorted(all_fonts()[name].glyphs.items(), key=lambda g: -len(g[1])):
        if lit := [x for x, column in enumerate(glyph) if column]:
            ink = glyph[lit[0] : lit[-1] + 1]
            index.setdefault(ink[0], []).append((character, ink, lit[0], len(glyph) - lit[-1] - 1))
    return index


@lru_cache(maxsize=4096)  # from one picture to the next, most lines stay as they are
def _runs_on_line(name: str, top: int, line: Glyph) -> list[Run]:
    font, index, runs = all_fonts()[name], _by_first_column(name), []
    space = len(font.glyphs[" "]) + font.spacing if " " in font.glyphs else None
    text, left, right, pen = "", 0, 0, 0
    for x in compress(count(), map(index.__contains__, line)):
        if x < right or (x and line[x - 1]):
            continue
        for character, ink, before, after in index[line[x]]:
            end = x + len(ink)
            if line[x:end] != ink or any(line[end : end + 1]):
                continue
            gap = x - before - pen
            if text and gap in (0, space) and not any(line[right:x]):
                text += (" " if gap else "") + character
            else:
                text, left = character, x
            right, pen = end, end + after + font.spacing
            runs.append(Run(text, name, left, top, tuple(each << top for each in line[left:right])))
            break
    return runs


@cache
def _all_places(width: int, height: int) -> Places:
    """Every font on every row, but for those that only other sizes' tables of times use."""
    plain, here, anywhere = set(), set(), set()
    for name, layout in all_layouts().items():
        anywhere.update(layout.font_names())
        if (layout.width, layout.height) == (width, height):
            here.update(layout.font_names())
        if not name.endswith(ALL_TIMES):
            plain.update(layout.font_names())
    return tuple(
        (name, top)
        for name, font in all_fonts().items()
        if name not in anywhere - plain - here
        for top in range(height - font.height * 3 // 4 + (font.height > 1))
    )


def read_runs(
    bitmap: bytes, width: int, height: int, places: Places | None = None
) -> tuple[list[Run], int]:
    """The runs in reading order, and how many lit LEDs belong to none. `bitmap` is MONO_HLSB."""
    stride = (width + 7) // 8
    leds = f"{int.from_bytes(bitmap):0{8 * len(bitmap)}b}"
    columns = [int(leds[x :: 8 * stride][::-1], 2) for x in range(width)]
    candidates: list[Run] = []
    for name, top in places or _all_places(width, height):
        mask = (1 << all_fonts()[name].height) - 1
        candidates += _runs_on_line(name, top, tuple([column >> top & mask for column in columns]))
    # A big letter's parts can look like small punctuation, so the reading with most ink wins.
    runs = []
    for run in sorted(candidates, key=lambda run: -run.lit):
        if all(columns[x] & ink == ink for x, ink in enumerate(run.columns, run.left)):
            for x, ink in enumerate(run.columns, run.left):
                columns[x] ^= ink
            runs.append(run)
    runs.sort(key=lambda run: (run.top, run.left))
    return runs, sum(column.bit_count() for column in columns)


def read_text(bitmap: bytes, width: int, height: int) -> str:
    """What the panel says, one run of letters to a line. Letters cut by an edge are left out."""
    runs, _ = read_runs(bitmap, width, height)
    return "\n".join(run.text for run in runs if not run.font.startswith("rule"))

"""Reads the fonts, which are pictures in text files."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache
from pathlib import Path

from istiwa import BadInput
from istiwa_tools.paths import ASSETS

MAX_HEIGHT = 32

Glyph = tuple[int, ...]  # columns from the left, the top LED in bit 0


@dataclass(frozen=True)
class Font:
    height: int
    spacing: int
    glyphs: dict[str, Glyph]

    def packed(self) -> bytes:
        """In the form that istiwa.display.matrix.cell describes."""
        codes = range(ord(min(self.glyphs)), ord(max(self.glyphs)) + 1)
        glyphs = [self.glyphs.get(chr(code), ()) for code in codes]
        bitmaps = b""
        for glyph in glyphs:
            for top in range(0, self.height, 8):
                bitmaps += bytes(column >> top & 255 for column in glyph)
        header = bytes((self.height, self.spacing, codes[0], len(codes)))
        return header + bytes(map(len, glyphs)) + bitmaps


def source_lines(path: Path) -> Iterator[tuple[str, str]]:
    """Each line that is not blank or a comment, after its place for use in a message."""
    for number, line in enumerate(path.read_text("utf-8").splitlines(), 1):
        if line.strip() and not line.lstrip().startswith("//"):
            yield f"{path.name} line {number}", line.strip()


def read_glyphs(place: str, names: list[str], rows: list[tuple[str, str]]) -> list[Glyph]:
    pictures: list[list[str]] = [[] for _ in names]
    for row_place, row in rows:
        if len(row.split()) != len(names) or set("".join(row.split())) - set("#."):
            raise BadInput(f"{row_place}: expected {len(names)} groups of # and .")
        for picture, leds in zip(pictures, row.split(), strict=True):
            picture.append(leds)
    for name, picture in zip(names, pictures, strict=True):
        if len({len(leds) for leds in picture}) > 1:
            raise BadInput(f"{place}: the rows of {name} differ in width")
    return [
        tuple(
            sum(1 << y for y, led in enumerate(column) if led == "#")
            for column in zip(*picture, strict=True)
        )
        for picture in pictures
    ]


def read_font(path: Path) -> Font:
    lines = list(source_lines(path))
    header = " ".join(line for _, line in lines[:2]).split()
    if header[::2] != ["height", "spacing"] or not all(n.isdecimal() for n in header[1::2]):
        raise BadInput(f"{path.name}: must start with the lines `height N` and `spacing N`")
    if len(header) != 4 or not 1 <= int(header[1]) <= MAX_HEIGHT or int(header[3]) > 8:
        raise BadInput(f"{path.name}: height is 1 to {MAX_HEIGHT}, and spacing 0 to 8")
    height, spacing = int(header[1]), int(header[3])
    glyphs: dict[str, Glyph] = {}
    for at in range(2, len(lines), height + 1):
        (place, line), rows = lines[at], lines[at + 1 : at + 1 + height]
        marker, *names = line.split()
        if marker != "=" or len(rows) < height:
            raise BadInput(f"{place}: expected = and the characters, then {height} rows")
        for name, glyph in zip(names, read_glyphs(place, names, rows), strict=True):
            character = " " if name == "space" else name
            if len(character) != 1 or not character.isascii() or character in glyphs:
                raise BadInput(f"{place}: {name} must be one ASCII character, drawn once")
            glyphs[character] = glyph
    if not glyphs:
        raise BadInput(f"{path.name}: has no characters")
    return Font(height, spacing, glyphs)


@cache
def all_fonts() -> dict[str, Font]:
    return {path.stem: read_font(path) for path in sorted((ASSETS / "fonts").glob("*.txt"))}

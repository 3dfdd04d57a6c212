"""Reads themes.txt, and packs it for a colour panel.

themes.bin is a line of the themes' names, then 64 bytes for each. The first 16 give each role's
colour lines as this panel is wired: bits 0-2 in the long plane, and 3-5 in the short one. The rest
are each role's red, green and blue as a screen would show them.
"""

from functools import cache

from istiwa import BadInput
from istiwa_tools.build.fonts.faces import source_lines
from istiwa_tools.build.fonts.layouts import ROLES
from istiwa_tools.paths import ASSETS

TEST_THEME = "test"
_MOST_ROLES = 16
_SRGB = (0, 156, 213, 255)  # of 0 to 3 thirds of the light

Colour = tuple[int, ...]  # thirds of red, green and blue


@cache
def all_themes() -> dict[str, list[Colour]]:
    """Each theme's colour for each role."""
    colours: dict[str, Colour] = {}
    themes = {}
    for place, line in source_lines(ASSETS / "themes.txt"):
        name, *words = line.split()
        if not words or (name, *words) == ("role", *ROLES):
            continue
        if len(words) == 1 and len(words[0]) == 3 and set(words[0]) <= set("0123"):
            colours[name] = tuple(map(int, words[0]))
        elif len(words) == len(ROLES) and colours.keys() >= set(words):
            themes[name] = [colours[word] for word in words]
        else:
            raise BadInput(f"{place}: expected a colour, or one for each of {', '.join(ROLES)}")
    return themes


def on_screen(colour: Colour) -> bytes:
    return bytes(_SRGB[thirds] for thirds in colour)


def swatches() -> dict[str, dict[str, str]]:
    """The themes that the phone offers, with each role's colour."""
    return {
        name: {
            role: "#" + on_screen(colour).hex() for role, colour in zip(ROLES, colours, strict=True)
        }
        for name, colours in all_themes().items()
        if name != TEST_THEME
    }


def _on_lines(colour: Colour, order: str) -> int:
    levels = [colour["rgb".index(letter)] for letter in order]
    return sum((thirds >> 1 | (thirds & 1) << 3) << line for line, thirds in enumerate(levels))


def assets(order: str) -> dict[str, bytes]:
    """`order` names the colours that the panel lights for its R, G and B lines."""
    packed = " ".join(all_themes()).encode() + b"\n"
    for colours in all_themes().values():
        padded = colours + colours[:1] * (_MOST_ROLES - len(colours))
        packed += bytes(_on_lines(colour, order) for colour in padded)
        packed += b"".join(map(on_screen, padded))
    return {"themes.bin": packed}

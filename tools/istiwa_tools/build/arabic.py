"""Reads arabic.txt, and packs its phrases for the planner.

arabic.bin has a line, then a picture, for each phrase. The line has spaces between: the choice of
the setting `arabic` that turns it on, its key, any Latin word that it is only for, and the
picture's length. On a board whose panel is too low for pictures, the file is empty.
"""

from functools import cache
from typing import Any

from istiwa import BadInput
from istiwa_tools.build.fonts.faces import Font, Glyph, read_glyphs, source_lines
from istiwa_tools.paths import ASSETS

FILE = "arabic.bin"
ROWS = 16
_GAP = (0,) * 4
_RIGHTWARDS = "\2"  # as in display/matrix/cell.py
_OWN_CHOICE = ("basmalah", "salam", "shaf")


@cache
def phrases() -> dict[str, Glyph]:
    lines = list(source_lines(ASSETS / "arabic.txt"))
    words = {
        line[2:]: read_glyphs(place, [line[2:]], lines[at + 1 : at + 1 + ROWS])[0]
        for at, (place, line) in enumerate(lines)
        if line.startswith("= ")
    }
    found = {}
    for place, line in lines:
        key, _, text = line.partition(": ")
        if missing := set(text.split()) - set(words):
            raise BadInput(f"{place}: {missing.pop()} is not drawn")
        if text:
            found[key] = sum((_GAP + words[word] for word in reversed(text.split())), ())[
                len(_GAP) :
            ]
    return found


def packed() -> bytes:
    data = b""
    for name, columns in phrases().items():
        key, _, only = name.partition(" as ")
        picture = Font(ROWS, 0, {_RIGHTWARDS: columns}).packed()
        choice = key if key in _OWN_CHOICE else "names"
        data += f"{choice} {key} {only} {len(picture)}\n".encode() + picture
    return data


def has_room(board: dict[str, Any]) -> bool:
    return board.get("panel", {}).get("kind") in ("p10", "hub75")


def assets(board: dict[str, Any]) -> dict[str, bytes]:
    return {FILE: packed() if has_room(board) else b""}

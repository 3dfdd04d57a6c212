"""Colour boards with other panels, and a picture that puts every role in every kind of place."""

import random
import tomllib

from istiwa_tools.boards import board_text, load_board
from istiwa_tools.boards.schema import completed
from istiwa_tools.build.themes import all_themes, on_screen


def colour_board(name, **panel):
    given = tomllib.loads(board_text(name))
    given["panel"] |= panel
    board = load_board(name)
    board["panel"] |= completed(given)["panel"]
    return board


def noise(width, height, theme="emerald", seed=1):
    """Source that shows it on `panel`, and the colours that an eye should then see."""
    picture = random.Random(seed).randbytes(width * height // 8)
    boxes = [(1 + 7 * role, role, 3 + role % 5, height - 8, role + 1) for role in range(8)]
    roles = {
        (x, y): role
        for left, top, wide, high, role in boxes
        for x in range(left, left + wide)
        for y in range(top, top + high)
    }
    colours = b"".join(
        on_screen(all_themes()[theme][roles.get((led % width, led // width), 0)])
        if picture[led >> 3] & 128 >> led % 8
        else bytes(3)
        for led in range(width * height)
    )
    source = (
        f"panel.configure({{'theme': '{theme}'}})\npanel.buffer[:] = {picture}\n"
        f"panel.ink({b''.join(map(bytes, boxes))})\npanel.show()\n"
    )
    return source, colours

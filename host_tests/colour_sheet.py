"""Draws the pictures of docs/colour-panels.md: python host_tests/colour_sheet.py FOLDER"""

import sys
from pathlib import Path

from PIL import Image

from istiwa_tools.build.themes import swatches
from istiwa_tools.sim import Simulator, leds, provisioned
from support.hub75 import colour_board

GAP_PX = 10
TEST = "from istiwa.usb import colour_test\ncolour_test.pattern({})\n"


def seen(sim, seconds):
    with sim:
        sim.run(seconds)
        frame = sim.panel()
    return leds.render(frame.bitmap, frame.width, frame.height, pitch_px=4, colours=frame.colours)


def clock(theme, width, height):
    board = colour_board("pico-hub75", width=width, height=height)
    sim = Simulator(board, provisioned(theme=theme), start="2027-01-04T16:42:10+07:00")
    return seen(sim, 2.55 if width > 64 else 2.3)


def pattern(then="", **real_panel):
    board = colour_board("pico-hub75", scan=8)
    return seen(
        Simulator(board, script=TEST.format(board["panel"]) + then, real_panel=real_panel), 1
    )


def sheet(*rows):
    width = max(sum(tile.width + GAP_PX for tile in row) for row in rows) + GAP_PX
    heights = [max(tile.height for tile in row) + GAP_PX for row in rows]
    picture, y = Image.new("RGB", (width, sum(heights) + GAP_PX), "#303030"), GAP_PX
    for row, height in zip(rows, heights, strict=True):
        x = (width - sum(tile.width + GAP_PX for tile in row) + GAP_PX) // 2
        for tile in row:
            picture.paste(tile, (x, y))
            x += tile.width + GAP_PX
        y += height
    return picture.quantize(96, Image.Quantize.FASTOCTREE)


def main(folder):
    wide = [clock(theme, 128, 32) for theme in swatches()]
    small = [clock("emerald", 64, 32), clock("emerald", 64, 64), clock("ocean", 64, 64)]
    sheet(wide[:2], wide[2:], small).save(Path(folder, "colour-panels.png"), optimize=True)
    tests = [pattern(), pattern(block=16), pattern("colour_test.colours()")]
    sheet(tests).save(Path(folder, "colour-test.png"), optimize=True)


if __name__ == "__main__":
    main(*sys.argv[1:])

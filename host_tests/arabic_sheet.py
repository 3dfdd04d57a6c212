"""Draws docs/images/arabic.png: python host_tests/arabic_sheet.py docs/images/arabic.png"""

import sys

from PIL import Image, ImageDraw, ImageFont

from istiwa_tools.sim import leds
from support.pictures import columns_of, strips
from support.screens import case, play

FRAMES = 30
ALL = ["names", "basmalah", "salam", "shaf"]
SHAF = {"phase": "shaf", "second": 55860}
TABLE, ONE_ROW = (128, 32, "all-times"), (128, 16)
# Each is a caption, a layout, what is in Arabic, the second that is shown, and the view.
SCREENS = [
    ("Basmalah", (128, 32), ALL, 11, {}),
    ("Salam, scrolling rightwards beside all the times", TABLE, ["salam"], 2.55, {}),
    ("A prayer's time", (128, 32), ["names"], 37, {}),
    ("A logo", (128, 32), [], 11, {"logo": True}),
    ("The adzan on Friday", TABLE, ALL, 9, {"phase": "adzan", "prayer": "jumat", "second": 43800}),
    ("Straighten the rows", TABLE, ALL, 5, SHAF),
    ("One row of panels", ONE_ROW, ["names"], 40, {}),
    ("Straighten the rows", ONE_ROW, ALL, 5, SHAF),
]


def dome():
    image = Image.new("1", (48, 32))
    pen = ImageDraw.Draw(image)
    pen.pieslice((11, 6, 36, 33), 180, 360, 1)
    pen.rectangle((9, 21, 38, 31), 1)
    pen.rectangle((23, 1, 24, 6), 1)
    pen.rounded_rectangle((20, 24, 27, 36), 3, 0)
    for x in 2, 42:
        pen.polygon((x, 31, x, 8, x + 1, 3, x + 2, 3, x + 3, 8, x + 3, 31), 1)
    columns = columns_of(image.tobytes(), 48)
    return strips("logo32", columns, rows=32) + strips("logo16", (0,))


def main(path):
    cases = []
    for _, size, chosen, second, view in SCREENS:
        settings = {"arabic": chosen, "pictures": dome() if "logo" in view else []}
        cases.append(case(size, int(second) + 1, settings, every_frame=True, until_s=999, **view))
    sheet = Image.new("RGB", (1070, 610), "#303030")
    for at, (screen, frames) in enumerate(zip(SCREENS, play(cases), strict=True)):
        caption, size, _, second, _ = screen
        x, y = 10 + at % 2 * 530, 8 + at // 2 * 166
        ImageDraw.Draw(sheet).text((x, y), caption, "#e0e0e0", ImageFont.load_default(13))
        tile = leds.render(frames[int(second * FRAMES)], *size[:2], pitch_px=4, glow=False)
        sheet.paste(tile, (x, y + 20))
    sheet.quantize(8, Image.Quantize.FASTOCTREE).save(path, optimize=True)


if __name__ == "__main__":
    main(*sys.argv[1:])

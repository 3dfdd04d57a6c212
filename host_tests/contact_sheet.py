"""Draws every screen of every size: python host_tests/contact_sheet.py FOLDER [id|en]"""

import sys
from pathlib import Path

from PIL import Image, ImageDraw, ImageFont

from istiwa_tools import leds
from support.screens import SETUP, SIZES, case, play

SHEET_WIDTH_PX = 1240
GAP_PX = 12
CAPTION_PX = 18
NAME = {"mosque_name": "Masjid Jami' Al-Ikhlas"}
# Caption, the view, and the second at which the picture is taken.
SCREENS = [
    ("Clock", {}, 7),
    ("Date", {}, 10),
    ("Hijri date", {}, 14),
    ("Prayer time", {"hijri": None}, 32),
    ("Jumat", {"hijri": None, "jumat": True}, 26),
    ("Estimated time", {"hijri": None, "estimated": 128}, 35),
    ("Next prayer", {"hijri": None, "minutes": None}, 14),
    ("Name, announcements", {"hijri": None, "minutes": None, "next_prayer": ""}, None),
    ("Imsak", {"phase": "imsak", "prayer": "subuh", "second": 271 * 60}, 0),
    ("Countdown to iftar", {"phase": "iftar", "prayer": "maghrib", "second": 1088 * 60}, 0),
    ("Before the adzan", {"phase": "tartil", "prayer": "asar", "second": 911 * 60}, 0),
    ("Tartil", {"phase": "tartil", "prayer": "asar", "second": 911 * 60}, 8),
    ("Adzan", {"phase": "adzan", "prayer": "maghrib", "second": 1098 * 60}, 0),
    ("Iqomah", {"phase": "iqomah", "prayer": "isya", "second": 1172 * 60}, 0),
    ("Rows", {"phase": "shaf", "prayer": "isya", "second": 1182 * 60}, 1),
    ("Khutbah", {"phase": "khutbah", "prayer": "jumat", "second": 744 * 60}, 0),
    ("Time may be off", {"doubtful": True}, 11),
    ("No trusted time", {"trusted": False}, 0),
    ("No place", {"placed": False}, 0),
    ("Access point", {"setup": SETUP}, 1),
    ("Its password", {"setup": [" ", *SETUP[1:]]}, 6),
    ("Page's address", {"address": "192.168.100.27"}, 12),
]


def pictures(size, language):
    """Caption and bitmap of each screen. On one line, where two texts take turns, both."""
    width, height = size
    name_s = 14 + 3 * (height == 8) + max(width * 2 // 3 // 30 - 1, 0)
    cases = [
        case(size, 60, NAME | {"language": language}, **view) for _, view, _ in SCREENS
    ]  # fmt: skip
    for (caption, view, second), seconds in zip(SCREENS, play(cases), strict=True):
        if second is None:
            second = name_s
        elif height == 8 and second > 14 and "hijri" in view:
            second += (second - 14) // 3  # prayer times stay four seconds there
        yield caption, seconds[second]
        if size == (32, 8) and seconds[second + 2] != seconds[second] and caption != "Hijri date":
            yield "", seconds[second + 2]


def sheet(size, language):
    width, height = size
    pitch_px = 3 if width > 96 else 4
    tiles = [
        (caption, leds.render(bitmap, width, height, pitch_px=pitch_px, glow=False))
        for caption, bitmap in pictures(size, language)
    ]
    step_x, step_y = tiles[0][1].width + GAP_PX, tiles[0][1].height + GAP_PX + CAPTION_PX
    columns = SHEET_WIDTH_PX // step_x
    rows = -(-len(tiles) // columns)
    picture = Image.new("RGB", (columns * step_x + GAP_PX, rows * step_y + GAP_PX), "#303030")
    pen = ImageDraw.Draw(picture)
    for at, (caption, tile) in enumerate(tiles):
        x, y = GAP_PX + at % columns * step_x, GAP_PX + at // columns * step_y
        pen.text((x, y), caption, "#e0e0e0", ImageFont.load_default(13))
        picture.paste(tile, (x, y + CAPTION_PX))
    return picture.quantize(16, Image.Quantize.FASTOCTREE)


def main(folder, language="id"):
    Path(folder).mkdir(parents=True, exist_ok=True)
    for size in SIZES:
        path = Path(folder, "screens-{}x{}.png".format(*size))
        sheet(size, language).save(path, optimize=True)
        print(path)


if __name__ == "__main__":
    main(*sys.argv[1:])

"""Draws every screen of every size: python host_tests/contact_sheet.py FOLDER [id|en]"""

import sys
from pathlib import Path

from PIL import Image, ImageDraw, ImageFont

from istiwa_tools.sim import leds
from support.screens import SETUP, SIZES, case, play

SHEET_WIDTH_PX = 1240
GAP_PX = 12
CAPTION_PX = 18
FRAMES = 30
NO_DATE = {"hijri": None}
NO_TIMES = {"hijri": None, "minutes": None}


def phase(name, prayer, hour, minute):
    return {"phase": name, "prayer": prayer, "second": hour * 3600 + minute * 60}


def screens(width, height):
    """Caption, view, and the seconds at which to take a picture."""
    one_line = height == 8
    glance_s = 3 * (width * height <= 512)
    entered_s = min(width, 128) / FRAMES * 0.85

    def both(second, later_s=2):
        """Where two texts take turns, a picture of each."""
        return [second, second + later_s] if one_line else [second]

    def time_at(index):
        return both(14 + index * (4 if one_line else 3) + glance_s * (index > 3))

    return [
        ("Clock", {}, [7]),
        ("Date", {}, both(10)),
        ("Hijri date", {}, [14 + entered_s]),
        ("Prayer time", NO_DATE, time_at(6)),
        ("Jumat", NO_DATE | {"jumat": True}, time_at(4)),
        ("Estimated time", NO_DATE | {"estimated": 128}, time_at(7)),
        ("Next prayer", NO_TIMES, both(14)),
        ("Name or message", NO_TIMES | {"next_prayer": ""}, [14 + glance_s + entered_s]),
        ("Imsak", phase("imsak", "subuh", 4, 31), both(0)),
        ("Countdown to iftar", phase("iftar", "maghrib", 18, 8), both(0)),
        ("Before the adzan", phase("tartil", "asar", 15, 11), both(0)),
        ("Tartil", phase("tartil", "asar", 15, 11), both(8)),
        ("Adzan", phase("adzan", "maghrib", 18, 18), [0, 1]),
        ("Iqomah", phase("iqomah", "isya", 19, 32), both(0)),
        ("Rows", phase("shaf", "isya", 19, 42), [1]),
        ("Khutbah", phase("khutbah", "jumat", 12, 24), [0]),
        ("Time may be off", {"doubtful": True}, both(11)),
        ("No trusted time", {"trusted": False}, both(0, 1)),
        ("No place", {"placed": False}, both(0, 1)),
        ("Access point", {"setup": SETUP}, [2]),
        ("Its password", {"setup": ["1", *SETUP[1:]]}, both(4)),
        ("Page's address", {"address": "192.168.100.27"}, [12]),
    ]


def pictures(size, language):
    settings = {"mosque_name": "Masjid Jami' Al-Ikhlas Banyuwangi", "language": language}
    wanted = screens(*size)
    cases = [case(size, int(at[-1]) + 1, settings, every_frame=True, **v) for _, v, at in wanted]
    for (caption, _, seconds), frames in zip(wanted, play(cases), strict=True):
        first, last = (frames[int(seconds[end] * FRAMES)] for end in (0, -1))
        yield caption, first
        if last != first:
            yield "", last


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
    return picture.quantize(8, Image.Quantize.FASTOCTREE)


def main(folder, language="id"):
    Path(folder).mkdir(parents=True, exist_ok=True)
    for size in SIZES:
        path = Path(folder, "screens-{}x{}.png".format(*size))
        sheet(size, language).save(path, optimize=True)
        print(path)


if __name__ == "__main__":
    main(*sys.argv[1:])

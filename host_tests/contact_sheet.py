"""Draws the panel's screens: python host_tests/contact_sheet.py FOLDER [id|en] [WxH ...]

With sizes, every screen of each layout of those sizes; without, the manual's pictures.
"""

import re
import sys
from pathlib import Path

from PIL import Image, ImageDraw, ImageFont

from istiwa_tools.build.fonts.layouts import ALL_TIMES, all_layouts
from istiwa_tools.sim import leds
from support.screens import LAYOUTS, SETUP, case, play

SHEET_WIDTH_PX = 1240
GAP_PX = 12
CAPTION_PX = 18
FRAMES = 30
NO_DATE = {"hijri": None}
NO_TIMES = {"hijri": None, "minutes": None}
SYAWAL = {"hijri": [1448, 10, 2]}
WHOLE_PANEL = ("Adzan", "Iqomah", "Rows", "Khutbah", "Its password", "No trusted time")
IN_THE_MANUAL = [(128, 32, "all-times"), (128, 16, "one-time")]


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


def entered_s(size):
    """When a text that runs in the line of this all-times layout has all but filled it."""
    lines = all_layouts()["{}x{}".format(*size) + ALL_TIMES].arrangements
    slot = next(each for each in lines if each.kind == "message").slots[0]
    return (size[0] - slot.left - 3) / FRAMES


def all_times_screens(size):
    friday = phase("tartil", "jumat", 12, 0) | SYAWAL | {"jumat": True}
    night = {"marked": "imsak", "second": 3 * 3600 + 12 * 60}
    return [
        ("Between prayers", SYAWAL | {"only": "\tmessage\t"}, [entered_s(size)]),
        ("A time that the table lacks", SYAWAL | {"only": "05:55"}, [entered_s(size)]),
        ("Estimated isya", SYAWAL | {"estimated": 128, "only": "~"}, [entered_s(size)]),
        ("Before Jumat", friday, [0, 2]),
        ("A night in Ramadan", night | {"only": "\thijri\t"}, [entered_s(size)]),
        ("Countdown to iftar", phase("iftar", "maghrib", 18, 8) | {"ramadan": True}, [0, 2]),
        ("Time may be off", {"doubtful": True}, [1]),
        *(each for each in screens(128, 32) if each[0] in WHOLE_PANEL),
    ]


def pictures(size, language, wanted=None):
    """`only` in a view plays just the first page that has that text."""
    settings = {"mosque_name": "Masjid Jami' Al-Ikhlas Banyuwangi", "language": language}
    wanted = wanted or (all_times_screens(size) if "all-times" in size else screens(*size[:2]))
    cases = [case(size, int(at[-1]) + 1, settings, every_frame=True, **v) for _, v, at in wanted]
    for (_, view, _), each in zip(wanted, cases, strict=True):
        if "only" in view:
            lines = [line for record in each["records"] for line in record.split("\n")]
            page = next(
                line for line in lines if re.match(r"\t[a-z]", line) and view["only"] in line
            )
            each["records"] = [*each["records"], page + "\n"]
            each["views"][0]["pages"] = [len(each["records"])]
    for (caption, _, seconds), frames in zip(wanted, play(cases), strict=True):
        first, last = (frames[int(seconds[end] * FRAMES)] for end in (0, -1))
        yield caption, first
        if last != first and len(seconds) > 1:
            yield "", last


def pasted(shown, pitch_px):
    """Each is a caption, a bitmap and its size. They fill one line after another."""
    x, y, line_px, tiles = GAP_PX, GAP_PX, 0, []
    for caption, bitmap, size in shown:
        tile = leds.render(bitmap, *size[:2], pitch_px=pitch_px, glow=False)
        if x + tile.width + GAP_PX > SHEET_WIDTH_PX:
            x, y, line_px = GAP_PX, y + line_px, 0
        tiles.append((caption, tile, x, y))
        x, line_px = x + tile.width + GAP_PX, max(line_px, tile.height + GAP_PX + CAPTION_PX)
    width_px = max(x + tile.width for _, tile, x, _ in tiles) + GAP_PX
    picture = Image.new("RGB", (width_px, y + line_px), "#303030")
    pen = ImageDraw.Draw(picture)
    for caption, tile, x, y in tiles:
        pen.text((x, y), caption, "#e0e0e0", ImageFont.load_default(13))
        picture.paste(tile, (x, y + CAPTION_PX))
    return picture.quantize(8, Image.Quantize.FASTOCTREE)


def sheet(size, language):
    shown = [(caption, bitmap, size) for caption, bitmap in pictures(size, language)]
    return pasted(shown, 4 if size[0] <= 96 or "all-times" in size else 3)


def sizes_sheet(layout, language):
    """One screen on every size that has this layout."""
    shown = []
    for size in sorted(LAYOUTS, key=lambda size: (size[1], size[0])):
        if size[2] == layout:
            view, second = {"only": "\t18:18"}, 2
            if layout == "all-times":
                takes_turns = size[1] == 16 and size[0] <= 192
                view = SYAWAL | {"only": "\tclock\t" if takes_turns else "\tmessage\t"}
                second = entered_s(size)
            wanted = [("{}x{}".format(*size), view, [second])]
            shown += [(*each, size) for each in pictures(size, language, wanted)]
    return pasted(shown, 4)


def main(folder, language="id", *sizes):
    Path(folder).mkdir(parents=True, exist_ok=True)
    sheets = {}
    for size in LAYOUTS:
        if "{}x{}".format(*size) in sizes if sizes else size in IN_THE_MANUAL:
            sheets["screens-{}x{}-{}".format(*size)] = sheet(size, language)
    for layout in () if sizes else ("all-times", "one-time"):
        sheets[f"sizes-{layout}"] = sizes_sheet(layout, language)
    for name, picture in sheets.items():
        picture.save(Path(folder, name + ".png"), optimize=True)
        print(Path(folder, name + ".png"))


if __name__ == "__main__":
    main(*sys.argv[1:])

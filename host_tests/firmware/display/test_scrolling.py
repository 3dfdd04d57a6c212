"""Scrolling, checked by joining the columns that enter at the right edge into one long strip."""

import json
from pathlib import Path

import pytest
from PIL import Image

from istiwa_tools.build.fonts import read_text
from support.pictures import name_of, strips
from support.screens import SETTINGS, SETUP, SIZES, announcement, case, play

ASCII = "".join(map(chr, range(33, 127))) + " end"
BARE = {"hijri": None, "minutes": None, "next_prayer": ""}
each_size = pytest.mark.parametrize("size", SIZES, ids="{0[0]}x{0[1]}".format)


def columns(bitmap, size):
    turned = Image.frombytes("1", size, bitmap).transpose(Image.Transpose.TRANSPOSE).tobytes()
    step = size[1] // 8
    return [int.from_bytes(turned[at : at + step]) for at in range(0, len(turned), step)]


def scrolled(frames, size):
    """What scrolls by in `frames`, from the one in which it starts.

    Each frame must be the last one moved by exactly one LED, and the still part untouched.
    """
    still = columns(frames[0], size)
    for frame in frames[:30]:
        still[-1] &= columns(frame, size)[-1]
    strip = []
    left = size[0]
    for frame in frames:
        moving = [one ^ other for one, other in zip(columns(frame, size), still, strict=True)]
        strip.append(moving[-1])
        left = min([left] + [x for x, column in enumerate(moving) if column])
        assert moving[left:] == ([0] * size[0] + strip)[len(strip) + left :]
        assert not any(one & other for one, other in zip(moving, still, strict=True))
        if len(strip) > size[0] and not any(moving):
            break
    else:
        pytest.fail("the text never left the panel")
    packed = b"".join(column.to_bytes(size[1] // 8) for column in strip)
    picture = Image.frombytes("1", (size[1], len(strip)), packed)
    picture = picture.transpose(Image.Transpose.TRANSPOSE)
    return read_text(picture.tobytes(), *picture.size)


def message_starts_s(size):
    return 14 + 3 * (size[0] * size[1] <= 512)


@each_size
def test_every_character_scrolls_through_whole(size):
    start_s = message_starts_s(size)
    settings = {"announcements": [announcement(ASCII)]}
    (frames,) = play([case(size, start_s + 32, settings, every_frame=True, **BARE)])
    assert scrolled(frames[start_s * 30 :], size) == ASCII
    if size[1] > 8:
        assert "16:38" in read_text(frames[start_s * 30 + 150], *size)


@pytest.mark.parametrize("size", [(32, 8), (32, 16), (32, 32)], ids=str)
@pytest.mark.parametrize(
    ("language", "month", "rows"),
    [
        ("id", "30 JUMADIL AKHIR", "LURUSKAN DAN RAPATKAN SHAF"),
        ("en", "30 JUMADA AL-AKHIRAH", "STRAIGHTEN THE ROWS"),
    ],
)
def test_small_panels_scroll_what_cannot_stand(size, language, month, rows):
    settings = {"language": language}
    hijri, shaf = play(
        [
            case(size, 24, settings, every_frame=True, hijri=[1448, 6, 30]),
            case(size, 10, settings, every_frame=True, phase="shaf", prayer="isya"),
        ]
    )
    year = " 1448 " + ("H" if language == "id" else "AH")
    assert scrolled(hijri[14 * 30 :], size) == month + year * (size[1] == 8)
    assert scrolled(shaf, size) == rows


@pytest.mark.parametrize("size", [(32, 8), (32, 16), (32, 32)], ids=str)
def test_set_up_details_scroll_slowly_whatever_the_speed(size):
    (frames,) = play([case(size, 10, {"scroll_speed": "fast"}, every_frame=True, setup=SETUP)])
    assert scrolled(frames[1::2], size) == "WI-FI " * (size[1] == 8) + SETUP[0]


def test_the_speeds_are_half_one_and_two_leds_a_frame():
    settings = {"mosque_name": "Masjid Raya Baiturrahman"}
    slow, normal, fast = (
        frames[14 * 30 :]
        for frames in play(
            case((96, 16), 18, settings | {"scroll_speed": speed}, every_frame=True, **BARE)
            for speed in ["slow", "normal", "fast"]
        )
    )
    assert len(set(normal[:60])) == 60
    assert slow[1:120:2] == normal[:60]
    assert fast[:60] == normal[1:120:2]


def test_no_frame_allocates_and_the_heap_does_not_grow(micropython):
    text = "Kajian “tafsir” ba’da maghrib 🕌 " * 6
    settings = SETTINGS | {"announcements": [announcement(text)] * 10, "scroll_speed": "fast"}
    settings |= {"mosque_name": "مسجد", "arabic": ["names", "salam"]}
    settings["pictures"] = strips(name_of("مسجد"), (0xF00F,) * 400)
    player = (Path(__file__).parents[2] / "support" / "screen_player.py").read_text()
    sizes = [*SIZES, (128, 16, "all-times"), (128, 32, "all-times")]
    script = f"""{player.partition("def play")[0]}
import gc, micropython
case = json.loads({json.dumps(case(None, 0, settings))!a})
Panel.show = lambda self: None
head = case["head"]
for case["size"] in {sizes}:
    case["head"] = head if case["size"][1] >= 16 else dict()  # a low panel's plan has no pictures
    screen, view = opened(case, Panel(*case["size"][:2]))
    live = []
    for second in range(600):
        view.second += 1
        screen.update(view)
        micropython.heap_lock()
        for _ in range(30):
            screen.frame()
        micropython.heap_unlock()
        if second % 10 == 0:
            gc.collect()
            live.append(gc.mem_alloc())
    print(max(live[40:]) - max(live[:40]))
"""
    growth = micropython(script).split()
    assert len(growth) == len(sizes)
    assert max(map(int, growth)) < 1024  # the list of readings grows too

import re

import pytest
from PIL import Image, ImageSequence

from istiwa_tools.sim import leds
from istiwa_tools.sim.records import Frame
from istiwa_tools.sim.terminal import draw


def lit(picture, pitch_px):
    """The red of each LED in the first row."""
    centres = range(pitch_px * 3 // 2, picture.width - pitch_px, pitch_px)
    return [picture.convert("RGB").getpixel((x, pitch_px * 3 // 2))[0] for x in centres]


def test_each_lit_led_is_a_dot_that_dims_with_the_brightness():
    bright, dim = (leds.render(b"\xa0\x00", 8, 2, percent) for percent in (100, 10))
    assert bright.size == (80, 32)
    assert [red > 200 for red in lit(bright, 8)] == [True, False, True] + [False] * 5
    assert lit(dim, 8)[1] < lit(dim, 8)[0] < 200
    assert bright.getpixel((8, 8))[0] < 100  # its corner


def test_a_gif_keeps_the_pictures_and_their_time(tmp_path):
    frames = [(b"\x80", 33)] * 30 + [(bytes([1 << at % 7]), 100 / 3) for at in range(30)]
    leds.save_gif(frames, tmp_path / "clock.gif", 8, 1)
    with Image.open(tmp_path / "clock.gif") as gif:
        shown = [(lit(each, 6), each.info["duration"]) for each in ImageSequence.Iterator(gif)]
    assert [reds.index(max(reds)) for reds, _ in shown] == [0] + [7 - at % 7 for at in range(30)]
    assert shown[0][1] == 990
    assert sum(duration_ms for _, duration_ms in shown) == 1990


def test_a_colour_panel_keeps_its_colours_in_a_png_a_gif_and_a_terminal(tmp_path):
    amber, blue = bytes((255, 156, 0)), bytes((0, 0, 255))
    frame = Frame(b"\x80\x40\0\0", 8, 4, 100, amber + bytes(24) + blue + bytes(66))
    leds.save_gif([(frame.bitmap + frame.colours, 100)], tmp_path / "clock.gif", 8, 4, 8)
    with Image.open(tmp_path / "clock.gif") as gif:
        for picture in (gif.convert("RGB"), leds.render(frame.bitmap, 8, 4, colours=frame.colours)):
            for at, colour in (((12, 12), amber), ((20, 20), blue), ((20, 12), bytes(3))):
                assert picture.getpixel(at) == pytest.approx(tuple(colour), abs=60)
    for columns in (16, 8):
        assert {"214", "21"} <= set(re.findall(r"5;(\d+)", "".join(draw(frame, columns, 4))))
    assert "5;214m⠑" in draw(frame, 4, 1)[0]

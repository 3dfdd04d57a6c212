from PIL import Image, ImageSequence

from istiwa_tools.sim import leds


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

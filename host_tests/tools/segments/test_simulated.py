"""The firmware, read from the pins of the simulated chips."""

import pytest
from PIL import Image

from istiwa_tools.build.fonts import read_text
from istiwa_tools.sim import Simulator, digit_pictures
from istiwa_tools.sim.inside.chips.shift_register import ShiftRegisterChain
from support.digits import SOLD, board_with_digits
from support.mosque import jakarta

BESIDE = """kind = "74hc595"
data = 13
clk = 14
latch = 15
groups = ["clock", "date", "hijri", "imsak", "subuh", "zuhur", "asar", "maghrib", "isya"]"""
MAX7219 = """kind = "max7219"
data = 15
clk = 14
cs = 13
reversed = true
groups = ["clock", "zuhur", "asar"]"""


@pytest.mark.parametrize(("kind", "shown"), [("74hc595", b"\1\2"), ("4094", b"\2\3")])
def test_only_a_4094_follows_its_register_while_the_latch_is_high(kind, shown):
    chain = ShiftRegisterChain(2, kind)
    chain.shift_bytes(b"\1\2")
    assert chain.digits() != b"\1\2"
    chain.set_pin("latch", 1)
    chain.shift_bytes(b"\3")
    chain.set_pin("latch", 0)
    chain.shift_bit(1)
    assert (chain.digits(), chain.ghosts) == (shown, kind == "4094")


@pytest.mark.parametrize(
    ("text", "name", "percent"),
    [(SOLD + "oe = 25", "esp32-segments", 80), (MAX7219, "pico-segments", 80)],
    ids=["4094", "max7219"],
)
def test_a_chain_is_lit_dimmed_and_left_dark(tmp_path, text, name, percent):
    board = board_with_digits(tmp_path, text, name)
    with Simulator(board, jakarta(), start="2023-08-17T09:27:00+07:00", frame_ms=1000) as sim:
        assert sim.digits().dark
        sim.run(4.5)
        digits = sim.digits()
        assert digits.text()["clock"].replace(".", "") == "0927"
        assert (digits.text()["zuhur"], digits.text()["asar"]) == ("12.00.", "15.21")
        assert (digits.brightness, sim.probe()["ghosts"]) == (percent, 0)
        assert "15.21" in "".join(digit_pictures.draw(digits, "id", 80, 4, colour=False))
        assert "|_|" in "".join(digit_pictures.draw(digits, "id", 80, 40, colour=False))
        sim.ctrl_c()
        assert sim.digits().dark


def test_a_matrix_beside_digits_says_only_what_they_do_not(tmp_path):
    board = board_with_digits(tmp_path, BESIDE, "esp32-segments-p10")
    settings = jakarta(mosque_name="AL-IKHLAS")
    with Simulator(board, settings, start="2023-08-17T09:27:00+07:00", frame_ms=1000) as sim:
        sim.run(3)
        frames = {sim.run(1) or sim.panel() for _ in range(30)}
        assert sim.digits().text()["clock"] == "09.27"
    said = " ".join(read_text(each.bitmap, each.width, each.height) for each in frames)
    assert all(text in said for text in ("KAMIS", "AL-IKHLAS", "TERBIT", "lagi")), said
    assert not any(text in said for text in ("09:27", "2023", "1445", "15:21")), said
    assert not any(frame.dark for frame in frames)


def test_the_command_draws_the_digits_over_the_matrix(cli, tmp_path):
    png, gif = tmp_path / "wall.png", tmp_path / "wall.gif"
    words = "sim --board esp32-segments-p10 --headless --start 2027-01-04T14:00 --for 4s --speed 25"
    assert cli(*words.split(), "--png", png, "--gif", gif)[0] == 0
    with Image.open(png) as picture, Image.open(gif) as film:
        colours = {colour for _, colour in picture.getcolors(1 << 20)}
        assert any(r > 230 and g < 110 for r, g, _ in colours)
        assert any(g > 220 and r < 120 for r, g, _ in colours)
        assert film.n_frames > 1


def test_the_command_draws_a_board_that_has_no_matrix(cli, tmp_path):
    words = "sim --board pico-segments --headless --start 2027-01-04T14:00 --for 3s --png"
    assert cli(*words.split(), tmp_path / "wall.png")[0] == 0
    with Image.open(tmp_path / "wall.png") as picture:
        assert any(r > 230 and g < 110 for _, (r, g, _) in picture.getcolors(1 << 20))

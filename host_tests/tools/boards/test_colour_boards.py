import pytest

from istiwa import BadInput
from istiwa_tools.boards import board_text, load_board
from istiwa_tools.boards.wiring import describe


@pytest.mark.parametrize(
    ("old", "new", "says"),
    [
        ("g1 = 1", "g1 = 0", "GPIO 0 is used twice: by panel.r1 and panel.g1"),
        ("b2 = 5", "b2 = 14", "panel.r1, g1, b1, r2, g2, b2 on consecutive GPIOs"),
        (
            "oe = 13",
            "oe = 14",
            "clk, latch, oe on consecutive GPIOs, in that order, not 11, 12, 14",
        ),
        ("e = 10", "e = 15", "panel.a, b, c, d, e on consecutive GPIOs"),
        ("d = 9\ne = 10", "", "panel.d is missing, and 1/16 scan needs it"),
        ("d = 9", "scan = 8", "panel.d is missing, and e is there"),
        ('"rgb"', '"rgg"', 'panel.order must be "rgb" or "rbg"'),
        ('"plain"', '"icn2053"', 'panel.driver must be "plain" or "fm6126a"'),
        ("width = 64", "width = 80", "panel.width must be one of 32, 64"),
        ("height = 32", "height = 8", "panel.height must be one of 16, 32"),
        ("width = 64", "scan = 4", "must be 16 (indoor) or 8 (outdoor) for panels 32 LEDs high"),
        ("width = 64", "scan = 5", "panel.scan must be 4 or 8 or 16 or 32, not 5"),
        ("width = 64", "stacked = 3", "3 rows of panels 16, 32 or 64 LEDs high can't make 32"),
        ("width = 64", "block = 8", "are for outdoor panels: set panel.scan = 8"),
        ("width = 64", "width = 96\nscan = 8\nblock = 64", "must divide the width, 96, not 64"),
        ("width = 64", "wide = 2", "unknown key panel.wide (did you mean width?)"),
    ],
)
def test_a_wrong_board_file_gets_one_line(tmp_path, old, new, says):
    path = tmp_path / "mine.toml"
    path.write_text(board_text("pico-hub75").replace(f"{old}\n", f"{new}\n", 1), "utf-8")
    with pytest.raises(BadInput) as refusal:
        load_board(path)
    assert says in str(refusal.value) and "\n" not in str(refusal.value)


def test_the_wiring_table_has_the_sockets_pins_and_the_pull_up(cli):
    status, out, _ = cli("boards", "picow-hub75")
    rows = [[cell.strip() for cell in line.split("|")[3:6]] for line in out.splitlines()]
    assert status == 0 and ["E (HUB75 pin 8)", "10", "14"] in rows
    assert ["LAT (HUB75 pin 14)", "12", "16"] in rows
    assert "10 kΩ from GPIO 13 to 3.3 V" in out and "7 A for 64×32 HUB75" in out
    for name in ("pico", "pico2", "pico2w"):
        assert describe(load_board(name + "-hub75")) == describe(load_board("picow-hub75"))

"""Board files as people write them, right and wrong."""

import json
import re
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from istiwa import BadInput
from istiwa_tools.boards import board_text, load_board
from istiwa_tools.boards.pins import PICO_HEADER
from istiwa_tools.boards.schema import PANELS, PARTS, TOP
from istiwa_tools.boards.wiring import describe, supply_a
from istiwa_tools.build.tree import build_tree

MANUAL = Path(__file__).parents[3] / "docs" / "hardware.md"
SMALLEST = """chip = "rp2040"
radio = false
[panel]
kind = "max7219"
clk = 2
data = 3
cs = 28
"""


@pytest.fixture
def file(tmp_path):
    return tmp_path / "masjid.toml"


def test_the_shipped_boards_are_listed(cli):
    status, out, _ = cli("boards")
    assert status == 0
    names = [line.split()[0] for line in out.splitlines()]
    assert {"esp32-p10", "esp32-max7219", "picow-p10", "pico-max7219"} <= set(names)


def test_a_users_own_file_gets_its_defaults_and_reaches_the_board(file):
    file.write_text(SMALLEST + '[rtc]\nkind = "DS1307"\nsda = 26\nscl = 27\n[gps]\nrx = 9\n')
    board = json.loads(build_tree(load_board(str(file)))["istiwa-a/board.json"])
    assert (board["name"], board["frame_ms"]) == ("masjid", 33)
    assert (board["panel"]["wide"], board["panel"]["module"]) == (4, "fc16")
    assert [board[part]["bus"] for part in ("panel", "rtc", "gps")] == [0, 1, 1]
    assert board["rtc"]["kind"] == "ds1307"
    assert "buzzer" not in board


def test_a_shipped_board_can_be_copied_as_a_start(cli, file):
    file.write_text(cli("boards", "picow-p10", "--toml")[1], encoding="utf-8")
    assert load_board(file) == load_board("picow-p10") | {"name": "masjid"}


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_a_file_from_notepad_loads(file, encoding):
    text = 'description = "Musholla “An-Nur”"\n' + SMALLEST.replace(" = ", "\N{NO-BREAK SPACE}= ")
    file.write_bytes(text.replace("\n", "\r\n").encode(encoding))
    board = load_board(file)
    assert (board["description"], board["panel"]["cs"]) == ("Musholla “An-Nur”", 28)


@pytest.mark.parametrize(
    ("name", "old", "new", "message"),
    [
        ("esp32-p10", "pin = 4", "pin = 23", "GPIO 23 is used twice: by panel.data and buzzer.pin"),
        ("esp32-p10", "oe = 25", "oe = 34", "panel.oe: GPIO 34 is input-only"),
        ("esp32-p10", "sda = 21", "sda = 39", "rtc.sda: GPIO 39 is input-only"),
        ("esp32-p10", "pin = 32", "pin = 35", "button.pin: GPIO 35 has no pull-up"),
        ("esp32-p10", "clk = 18", "clk = 6", "panel.clk: GPIO 6 is wired to the flash"),
        ("esp32-p10", "tx = 17", "tx = 1", "GPIO 1 carries the USB console"),
        ("esp32-p10", "a = 19", "a = 20", "the ESP32 has no GPIO 20"),
        ("esp32-p10", "a = 19", "a = -1", "the ESP32 has no GPIO -1"),
        ("esp32-p10", "a = 19", 'a = "D19"', 'a whole number without quotes, not "D19"'),
        ("esp32-p10", "a = 19", "a = true", "panel.a must be a whole number"),
        ("esp32-p10", "a = 19", "", "panel.a is missing"),
        ("esp32-p10", "latch =", "lacth =", "unknown key panel.lacth (did you mean latch?)"),
        ("esp32-p10", "[buzzer]", "[Buzer]", "unknown key Buzer (did you mean buzzer?)"),
        ("esp32-p10", "[relay]", "[[relay]]", "relay must be a section"),
        ("esp32-p10", '"p10"', '"hub08"', 'panel.kind must be "p10" or "max7219" or "hub75"'),
        ("esp32-p10", '"p10"', "“p10”", "use straight quotes"),
        ("esp32-p10", "wide = 2", "wide = 9", "go up to 8×1, 6×2 or 4×3, not 9×1"),
        ("esp32-p10", "wide = 2\nhigh = 1", "wide = 5\nhigh = 2", "not 5×2"),
        ("esp32-p10", "wide = 2", "wide = 0", "not 0×1"),
        ("esp32-p10", "radio", "format = 2\nradio", "format must be 1, not 2"),
        ("esp32-p10", "radio", "frame_ms = 0\nradio", "frame_ms must be from 10 to 60000, not 0"),
        ("esp32-max7219", "wide = 4", "wide = 6", "MAX7219 modules go 4×1 or 8×1, not 6×1"),
        ("esp32-max7219", "cs =", "oe =", "unknown key panel.oe"),
        ("picow-p10", "pin = 19", "pin = 25", "relay.pin: GPIO 25 belongs to the Pico W's radio"),
        ("pico2w-p10", "pin = 19", "pin = 29", "GPIO 29 belongs to the Pico W's radio"),
        ("pico2-p10", "oe = 10", "oe = 9", "the RP2350's PIO needs"),
        ("pico2-p10", "radio", "psram = true\nradio", "the RP2350 has no such image"),
        ("esp32-p10", "radio", "psram = true\nradio", "audio.tx: GPIO 17 belongs to the PSRAM"),
        ("esp32s3-p10", "a = 5", "a = 22", "the ESP32-S3 has no GPIO 22"),
        ("esp32s3-p10", "a = 5", "a = 19", "GPIO 19 carries the USB console"),
        ("esp32s3-p10", "a = 5", "a = 27", "GPIO 27 is wired to the flash"),
        ("pico-p10", "pin = 19", "pin = 30", "the RP2040 has no GPIO 30"),
        ("pico-p10", "oe = 10", "oe = 9", "consecutive GPIOs, in any order, not 9, 11, 12, 13"),
        ("pico-p10", "sda = 20", "sda = 3", "rtc.sda: GPIO 3 can't be I²C SDA"),
        ("pico-p10", "scl = 21", "scl = 3", "I²C0 SCL on the RP2040: use one of 1, 5, 9, 13"),
        ("pico-p10", "tx = 16", "tx = 2", "audio.tx: GPIO 2 can't be UART TX"),
        ("pico-p10", "rx = 17", "rx = 5", "UART0 RX on the RP2040: use one of 1, 13, 17"),
        ("pico-p10", "# [gps]\n# rx = 5", "[gps]\nrx = 1", "move gps.rx to one of 5, 9, 21"),
        ("pico-max7219", "clk = 14", "clk = 12", "panel.clk: GPIO 12 can't be SPI SCK"),
        ("pico-max7219", "data = 15", "data = 3", "SPI1 TX on the RP2040: use one of 11, 15, 27"),
    ],
)  # fmt: skip
def test_a_fault_gets_one_line_that_names_it(cli, file, name, old, new, message):
    assert old in board_text(name)
    file.write_text(
        board_text(name).replace("\n" + old, "\n" + new).replace("= " + old, "= " + new), "utf-8"
    )
    status, out, err = cli("boards", file)
    assert (status, out, err.count("\n")) == (2, "", 1)
    assert "masjid.toml" in err
    assert message in err


@pytest.mark.parametrize(
    ("word", "message"),
    [
        ("esp8266", "unknown board 'esp8266': give a .toml file or one of "),
        ("", "unknown board"),
        ("absent.toml", "absent.toml does not exist"),
        (".", "can't read"),
        ("--toml", "--toml needs a board"),
    ],
)
def test_a_board_that_is_not_there(cli, word, message):
    status, _, err = cli("boards", word)
    assert status == 2
    assert message in err


@given(line=st.integers(0, 40), value=st.text(max_size=8) | st.integers(-3, 45).map(str))
def test_no_value_crashes_the_reader(tmp_path_factory, line, value):
    lines = board_text("picow-p10").splitlines()
    lines[line % len(lines)] = lines[line % len(lines)].partition("=")[0] + "= " + value
    file = tmp_path_factory.getbasetemp() / "mangled.toml"
    file.write_text("\n".join(lines), encoding="utf-8")
    try:
        assert "GPIO" in describe(load_board(file))
    except BadInput as error:
        assert str(error).startswith("board file mangled.toml: ")


def test_the_wiring_table_follows_the_file(cli, file):
    file.write_text(SMALLEST + "[relay]\npin = 25\n")
    out = cli("boards", file)[1]
    assert re.search(r"\| CS +\| 28 +\| 34 +\|", out)
    assert "relay.pin: GPIO 25 is not on a Pico's header" in out
    assert "strapping" in cli("boards", "esp32-p10-legacy")[1]
    assert "strapping" not in cli("boards", "esp32-p10")[1]


def test_a_radio_with_no_button_is_told_what_it_lacks(cli, file):
    for radio, told in (("true", True), ("false", False)):
        file.write_text(SMALLEST.replace("false", radio))
        assert ("With no button" in cli("boards", file)[1]) == told
    assert "With no button" not in cli("boards", "picow-p10")[1]


def test_a_board_that_could_never_know_the_time_is_told_so(cli, file):
    for parts, told in (("", True), ("[gps]\nrx = 5\n", False)):
        file.write_text(SMALLEST + parts)
        assert ("can never know" in cli("boards", file)[1]) == told


def test_header_positions_are_the_picos():
    assert [PICO_HEADER[pin] for pin in (0, 2, 15, 16, 22, 26, 28)] == [1, 4, 20, 21, 29, 31, 34]


def test_the_supply_grows_with_the_panels():
    board = load_board("esp32-p10")
    assert supply_a(board) == 12
    board["panel"] |= {"wide": 4, "high": 2}
    assert supply_a(board) == 40


def test_the_manual_has_the_present_wiring_of_the_boards_that_it_names():
    manual = MANUAL.read_text(encoding="utf-8")
    sections = re.findall(r"^### (.*)\n\n((?s:.*?))\n\n(?=#)", manual, re.MULTILINE)
    bodies = {name: body for title, body in sections for name in re.findall("`(.*?)`", title)}
    assert "esp32-p10" in bodies
    for name, body in bodies.items():
        assert body == describe(load_board(name)), f"paste in `istiwa boards {name}`"


def test_a_new_board_is_one_file(cli, tmp_path, monkeypatch):
    text = board_text("esp32s3-p10").replace('"esp32s3"', '"ESP32-S3"').replace("oe = 4", "oe = 48")
    (tmp_path / "wall.toml").write_text(text)
    monkeypatch.setattr("istiwa_tools.boards.BOARDS", tmp_path)
    assert cli("boards")[1].split()[0] == "wall"
    assert cli("build", "--board", "wall", "--out", tmp_path / "out")[0] == 0
    assert cli("sim", "--board", "wall", "--headless", "--for", "1s")[0] == 0


def test_a_board_file_of_the_first_release_opens_whole():
    folder = Path(__file__).parents[2] / "data" / "formats" / "1"
    before, now = (
        json.loads((folder / "board.json").read_text()),
        load_board(folder / "picow-p10.toml"),
    )
    assert now.pop("panel").items() >= before.pop("panel").items()
    assert now.items() >= before.items()


def test_the_manual_names_every_key():
    manual = "".join(page.read_text(encoding="utf-8") for page in MANUAL.parent.glob("*.md"))
    keys = {key for table in (TOP, *PANELS.values(), *PARTS.values()) for key in table}
    assert [key for key in sorted(keys) if f"`{key}`" not in manual] == []

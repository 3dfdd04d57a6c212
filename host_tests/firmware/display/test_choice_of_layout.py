"""Which layout a clock gets: by its size, its age and its setting."""

import json
import shutil
from pathlib import Path

import pytest

from istiwa import BadInput, settings
from istiwa.hardware.panel_size import check_panel
from istiwa_tools.boards import board_text, load_board
from istiwa_tools.boards.sizes import MOST_PANELS, panel_sizes
from istiwa_tools.build.fonts import read_text
from istiwa_tools.sim import Simulator, provisioned
from support.boards import board_with
from support.phone import Phone, eventually, with_password
from support.screens import LAYOUTS

FIRST_RELEASE = Path(__file__).parents[2] / "data" / "formats" / "1"


def test_all_the_times_are_accepted_exactly_where_there_is_a_layout():
    panel, accepted = load_board("pico-p10")["panel"], {(64, 64)}
    for wide, high in panel_sizes("p10", MOST_PANELS):
        try:
            check_panel(panel, {"panels_wide": wide, "panels_high": high, "layout": "all-times"})
            accepted.add((32 * wide, 16 * high))
        except BadInput as error:
            assert (error.field, error.code) == ("layout", "small_panel")
    assert accepted == {layout[:2] for layout in LAYOUTS if "all-times" in layout}


def test_only_an_earlier_releases_settings_and_backup_keep_one_time(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    shutil.copy(FIRST_RELEASE / "settings.json", tmp_path)
    assert settings.load()[0]["layout"] == "one-time"
    assert settings.parse((FIRST_RELEASE / "backup.json").read_bytes())["layout"] == "one-time"
    assert settings.parse(b'{"format": 1, "volume": 3}')["layout"] == "auto"
    assert settings.parse(settings.export(settings.defaults()).encode())["layout"] == "auto"


def test_a_new_clock_shows_all_the_times_until_a_phone_says_otherwise():
    board, start = board_with("esp32-p10", wide=4, high=2), "2027-01-04T09:00:00+07:00"
    with Simulator(board, provisioned(), files=with_password(), start=start, frame_ms=100) as sim:
        phone = Phone(sim)
        phone.log_in()

        def has_table():
            return {"SUBUH", "ISYA"} <= set(read_text(sim.panel().bitmap, 128, 32).split())

        eventually(has_table)
        backup = json.loads((FIRST_RELEASE / "backup.json").read_bytes())
        backup |= {"panels_wide": None, "panels_high": None, "language": "id"}
        assert phone.post("restore", backup).status == 200
        assert phone.get("settings").json["layout"] == "one-time"
        eventually(lambda: not has_table())
        assert phone.post("settings", {"layout": "all-times"}).status == 200
        eventually(has_table)
        smaller = {"panels_wide": 3, "panels_high": 1}
        assert phone.post("settings", smaller).refusal == (400, "small_panel")
        assert phone.post("settings", {"panels_wide": 5}).refusal == (400, "range")


@pytest.mark.parametrize(
    ("board", "old", "new"),
    [
        ("esp32-p10", "wide = 2\nhigh = 1", "wide = 4\nhigh = 3"),
        ("esp32-hub75", "width = 64", "width = 128"),
    ],
)
def test_a_board_file_too_large_for_its_chip_names_one_that_it_fits(tmp_path, board, old, new):
    (tmp_path / "mine.toml").write_text(board_text(board).replace(old, new))
    with pytest.raises(BadInput, match=r"too little RAM.* fits an .*RP2040"):
        load_board(tmp_path / "mine.toml")

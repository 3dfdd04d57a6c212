"""An update never moves a P10 wall to a scan that may not suit its column chips."""

import json
from types import SimpleNamespace

import pytest

from istiwa import BadInput
from istiwa_tools.boards import board_text, load_board
from istiwa_tools.device import p10_scan, upkeep

FIRST_RELEASE = {"kind": "p10"}
TIMER = {"kind": "p10", "dma": False, "constant_current": False}
DRIVERS = {"kind": "p10", "dma": True, "constant_current": True}


@pytest.mark.parametrize(
    ("installed", "line", "columns", "dma", "constant_current"),
    [
        (None, "", None, True, False),
        ({"kind": "max7219"}, "", None, True, False),
        (FIRST_RELEASE, "", None, False, False),
        (TIMER, "", None, False, False),
        (DRIVERS, "", None, True, True),
        (FIRST_RELEASE, "", "74hc595", True, False),
        (TIMER, "constant_current = false", "constant-current", True, True),
        (FIRST_RELEASE, "dma = true", None, True, False),
        (DRIVERS, "constant_current = false", None, True, False),
    ],
)
def test_a_wall_keeps_its_scan_until_its_chips_are_named(
    tmp_path, monkeypatch, capsys, installed, line, columns, dma, constant_current
):
    path = tmp_path / "mine.toml"
    path.write_text(board_text("esp32-p10-legacy").replace("[panel]", f"[panel]\n{line}"))
    monkeypatch.setattr(upkeep, "is_installed", lambda link: bool(installed))
    link = SimpleNamespace(slot="", read=lambda path: json.dumps({"panel": installed}))
    board = load_board(path)
    asked = p10_scan.asked_scan(SimpleNamespace(slot="", board=path, columns=columns), board)
    panel = p10_scan.with_scan(link, board, asked)["panel"]
    assert (panel["dma"], panel["constant_current"]) == (dma, constant_current)
    assert ("--columns" in capsys.readouterr().out) != dma


@pytest.mark.parametrize("name", ["pico-p10", "esp32s3-p10", "esp32-hub75", "esp32-segments"])
def test_columns_are_refused_where_they_would_do_nothing(name):
    with pytest.raises(BadInput, match="--columns is for a P10 scanned by DMA"):
        p10_scan.asked_scan(
            SimpleNamespace(slot="", board=name, columns="74hc595"), load_board(name)
        )

"""The panel drivers on MicroPython, seen through the simulator's chips."""

import random

import pytest

from istiwa_tools.boards import board_names, load_board
from istiwa_tools.sim import Simulator
from support.boards import board_with

OPEN = """
import time
from istiwa.hardware import wiring
board = wiring.open_board()
panel = wiring.open_panel(board)
while True:
    time.sleep_ms(500)
    if board.panel:
        panel.show()
"""
P10_BOARDS = pytest.mark.parametrize("name", ["esp32-p10", "esp32s3-p10", "pico-p10"])


def show_noise(sim):
    picture = random.Random(1).randbytes(sim.evaluate("len(panel.buffer)"))
    sim.execute(f"panel.buffer[:] = {picture}\npanel.show()")
    sim.run(0.1)
    return picture


def started(name, every_scan=False, **panel):
    sim = Simulator(board_with(name, **panel), script=OPEN, every_scan=every_scan)
    sim.run(0.1)
    return sim


@P10_BOARDS
@pytest.mark.parametrize(
    "panel",
    [
        {"wide": 1},
        {"wide": 8},
        {"wide": 4, "high": 2, "chain": "rows"},
        {"wide": 4, "high": 2, "chain": "snake"},
        {"wide": 3, "high": 2, "chain": "snake", "upside_down": True},
        {"upside_down": True, "oe_active_low": True, "data_active_low": False},
    ],
    ids=str,
)
def test_a_p10_shows_the_frame_buffer(name, panel):
    with started(name, **panel) as sim:
        assert show_noise(sim) == sim.panel().bitmap


@pytest.mark.parametrize(
    ("name", "panel"),
    [
        ("esp32-max7219", {}),
        ("esp32-max7219", {"wide": 8, "module": "generic"}),
        ("pico-max7219", {"wide": 8, "upside_down": True}),
        ("pico-max7219", {"module": "generic", "upside_down": True}),
    ],
    ids=str,
)
def test_a_max7219_shows_the_frame_buffer(name, panel):
    with started(name, **panel) as sim:
        assert show_noise(sim) == sim.panel().bitmap


@pytest.mark.parametrize(
    ("name", "panel"),
    [
        ("pico-p10", {"wide": 6, "high": 2, "chain": "snake"}),
        ("pico-p10", {"wide": 4, "high": 3, "chain": "rows"}),
        ("pico-p10", {"wide": 4, "high": 3, "chain": "snake"}),
        ("esp32s3-p10", {"wide": 4, "high": 3, "chain": "snake", "upside_down": True}),
        ("esp32-p10", {"wide": 2, "high": 3, "chain": "snake"}),
    ],
    ids=str,
)
def test_the_largest_walls_show_the_frame_buffer(name, panel):
    with started(name, **panel) as sim:
        assert show_noise(sim) == sim.panel().bitmap


def test_a_max7219_recovers_from_noise_in_every_register():
    with started("pico-max7219") as sim:
        picture = show_noise(sim)
        sim.execute("for register in range(1, 16): panel._set(register, 0x55)")
        assert sim.panel().bitmap != picture
        sim.run(1.6)
        assert (sim.panel().bitmap, sim.panel().brightness) == (picture, 100)


@pytest.mark.parametrize("name", ["esp32-p10", "esp32s3-p10", "pico-p10", "pico-max7219"])
def test_brightness_rises_with_the_setting_and_shutting_down_goes_dark(name):
    with started(name) as sim:
        picture, seen = show_noise(sim), []
        for percent in (1, 30, 100):
            sim.execute(f"panel.set_brightness({percent})")
            sim.run(0.1)
            assert sim.panel().bitmap == picture
            seen.append(sim.panel().brightness)
        assert 0 < seen[0] < 5 < seen[1] < 40 < 75 < seen[2]
        sim.execute("board.shut_down()")
        sim.run(0.1)
        assert sim.panel().dark


def test_a_stalled_timer_scan_goes_dark_and_never_holds_a_row_lit():
    with started("esp32-p10", every_scan=True, dma=False) as sim:
        picture = show_noise(sim)
        sim.stall(0.5)
        sim.run(0.1)
        assert sim.probe()["longest_lit_us"] == 1000
        assert sim.panel().bitmap == picture


def test_queued_scans_after_a_stall_wait_for_the_pulse():
    with started("esp32-p10", every_scan=True, dma=False) as sim:
        sim.execute("time.sleep_us(1100)\npanel.scan(None)\nphase = panel.phase\npanel.scan(None)")
        assert sim.evaluate("panel.phase == phase")


@pytest.mark.parametrize(
    ("name", "size", "field"),
    [
        ("pico-p10", (9, 1), "panels_wide"),
        ("pico-p10", (5, 3), "panels_wide"),
        ("esp32-p10", (5, 2), "panels_wide"),
        ("pico-max7219", (5, 1), "panels_wide"),
        ("pico-max7219", (4, 2), "panels_high"),
    ],
)
def test_an_impossible_size_is_refused_and_the_panel_runs_on(name, size, field):
    with started(name) as sim:
        sim.execute(
            f"try: wiring.open_panel(board, *{size})\nexcept ValueError as e: field = e.field"
        )
        assert sim.evaluate("field") == field
        assert show_noise(sim) == sim.panel().bitmap


@pytest.mark.parametrize("name", [name for name in board_names() if "panel" in load_board(name)])
def test_every_shipped_board_shows_its_picture(name):
    with started(name) as sim:
        assert show_noise(sim) == sim.panel().bitmap

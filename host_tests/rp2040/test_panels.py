"""The picture, read from the emulated Pico's pins."""

import random

import pytest

from support.boards import board_with
from support.pico_clock import flashed
from support.pico_parts import P10, Max7219, is_high, p10_now

pytestmark = pytest.mark.rp2040

OPEN = """
import gc, os, time
from istiwa.hardware import wiring
board = wiring.open_board()
panel = wiring.open_panel(board)
"""


def opened(image, board):
    pico = flashed(image, board, starts=False)
    pico.execute(OPEN)
    return pico


def show_noise(pico, size):
    picture = random.Random(size).randbytes(size)
    pico.execute(f"panel.buffer[:] = {picture}\npanel.show()")
    return picture


@pytest.mark.parametrize(
    "panel",
    [
        {"wide": 1},
        {"wide": 8},
        {"wide": 6, "high": 2, "chain": "rows"},
        {"wide": 4, "high": 3, "chain": "snake"},
        {"wide": 4, "high": 2, "chain": "snake"},
        {"wide": 3, "high": 2, "chain": "rows", "upside_down": True},
        {"oe_active_low": True, "data_active_low": False, "a": 13, "oe": 12, "b": 10, "latch": 11},
    ],
    ids=str,
)
def test_the_p10_shows_the_frame_buffer(image, panel):
    board = board_with("pico-p10", **panel)
    spec = board["panel"]
    pico = opened(image, board)
    picture = show_noise(pico, spec["wide"] * spec["high"] * 64)
    with pico.exact_pio():
        pico.run(0.005)
        with P10(pico, spec) as wall:
            pico.run(0.013)
    assert set(wall.pictures()) == {picture}
    assert wall.refresh_hz() >= 200
    assert wall.changes_while_lit == 0


@pytest.fixture(scope="module")
def four_panels(image):
    board = board_with("pico-p10", wide=4)
    return opened(image, board), board["panel"]


def watch(pico, spec, script):
    with P10(pico, spec) as wall, pico.exact_pio():
        printed = pico.execute(script)
    return wall, printed


@pytest.mark.parametrize(
    "work",
    [
        "gc.collect()",
        "with open('scratch', 'wb') as file: file.write(bytes(9000))",
        "state = machine.disable_irq(); [0 for _ in range(3000)]; machine.enable_irq(state)",
    ],
    ids=["collection", "flash write", "interrupts off"],
)
def test_the_p10_keeps_refreshing_during(four_panels, work):
    pico, spec = four_panels
    pico.execute("import machine\nclutter = [[n] for n in range(2000)]")
    picture = show_noise(pico, 256)
    p10_now(pico, spec)
    script = f"t = time.ticks_us()\n{work}\nprint(time.ticks_diff(time.ticks_us(), t))"
    wall, busy_us = watch(pico, spec, script)
    assert int(busy_us) > 8000, "too short to span two scans"
    assert len(wall.flashes) >= int(busy_us) // 1250
    assert wall.longest_gap_s() < 0.00125
    assert set(wall.pictures()) == {picture}
    if "scratch" in work:
        assert pico.read_file("scratch") == bytes(9000)


def test_no_scan_mixes_two_pictures(four_panels):
    pico, spec = four_panels
    pico.execute("panel.fill(0)\npanel.show()")
    p10_now(pico, spec)
    # In pairs, so that each of the driver's two streams changes every time it is drawn.
    wall, _ = watch(pico, spec, "for n in range(16):\n panel.fill(n >> 1 & 1)\n panel.show()")
    assert set(wall.pictures()) == {bytes(256), b"\xff" * 256}


@pytest.mark.parametrize("percent", [1, 50, 100])
def test_brightness_sets_the_time_lit_but_not_the_rate(four_panels, percent):
    pico, spec = four_panels
    pico.execute(f"panel.set_brightness({percent})")
    p10_now(pico, spec)
    wall, _ = watch(pico, spec, "time.sleep_ms(10)")
    assert wall.duty() == pytest.approx(0.87 * percent / 100, abs=0.01)
    assert wall.refresh_hz() == pytest.approx(250, rel=0.02)


def test_resizing_leaks_no_dma_channel_and_closing_leaves_it_dark(image):
    board = board_with("pico-p10")
    pico = opened(image, board)
    pico.execute("for n in range(14): panel = wiring.open_panel(board, 1 + n % 4, 1)")
    picture = show_noise(pico, 128)
    p10_now(pico, board["panel"])
    assert p10_now(pico, board["panel"]) == picture
    pico.execute("board.shut_down()")
    wall, _ = watch(pico, board["panel"], "time.sleep_ms(10)")
    assert not wall.flashes
    assert not is_high(pico, board["panel"]["oe"])


@pytest.mark.parametrize(
    "panel", [{}, {"wide": 8, "module": "generic"}, {"upside_down": True}], ids=str
)
def test_the_max7219_shows_the_frame_buffer(image, panel):
    board = board_with("pico-max7219", **panel)
    pico = flashed(image, board, starts=False)
    wall = Max7219(pico, board["panel"])
    pico.execute(OPEN)
    assert show_noise(pico, board["panel"]["wide"] * 8) == wall.picture()

"""The ESP32's scan by I2S and DMA: its check of itself, and all that can stop it."""

import random

import pytest

from istiwa import BadInput
from istiwa_tools.boards import board_text, load_board
from istiwa_tools.boards.wiring import describe
from istiwa_tools.build.tree import compiled_modules
from istiwa_tools.device.doctor import check_dma
from istiwa_tools.sim import Simulator, provisioned
from support.boards import board_with
from support.hub75 import colour_board, noise

OPEN = """
import time
from machine import mem32
from istiwa.hardware import wiring
board = wiring.open_board()
panel = wiring.open_panel(board)
while True:
    time.sleep_ms(500)
"""
RESET = "mem32[0x3FF000C4] = 0x06DF1FF0 | 1 << 21"  # as ESP-IDF does when the chip starts again


def opened(board, **options):
    sim = Simulator(board, script=OPEN, **options)
    sim.run(0.08)
    return sim


def shows_noise(sim):
    picture = random.Random(1).randbytes(sim.evaluate("len(panel.buffer)"))
    sim.execute(f"panel.buffer[:] = {picture}\npanel.show()")
    sim.run(0.016)
    return sim.panel().bitmap == picture


def reopen(sim, **conditions):
    sim.set(**conditions)
    sim.execute("panel = wiring.open_panel(board)")
    return sim.evaluate("board.problem")


def flashes_per_s(sim):
    before = sim.probe()["flashes"]
    sim.run(0.01)
    return (sim.probe()["flashes"] - before) * 100


def errors(sim):
    return [event["text"] for event in sim.events_of("log") if event["kind"] == "error"]


@pytest.mark.parametrize(
    "panel",
    [
        {"wide": 1, "oe": 33, "clk": 32, "oe_active_low": True},
        {"wide": 2, "high": 2, "chain": "snake", "constant_current": True},
    ],
    ids=str,
)
def test_every_edge_of_the_scan_is_clean_at_any_brightness(panel):
    board = board_with("esp32-p10", **panel)
    del board["button"], board["relay"]  # whose pins those are
    with opened(board, every_scan=True) as sim:
        for percent, least, most in ((1, 1, 2), (50, 45, 50), (100, 92, 97)):
            sim.execute(f"panel.set_brightness({percent})")
            assert shows_noise(sim)
            assert least <= sim.panel().brightness <= most
        probe = sim.probe()
        assert probe["ghosts"] == 0
        assert 0 < probe["longest_lit_us"] < 1_000_000 // 400 // 4
        assert 400 <= flashes_per_s(sim) / (4 * board["panel"]["high"]) <= 625


@pytest.mark.parametrize("size", [(8, 1), (6, 2), (4, 3)], ids=str)
def test_the_largest_walls_are_scanned_from_small_blocks(size):
    with opened(board_with("esp32-p10", wide=size[0], high=size[1], most=12)) as sim:
        assert shows_noise(sim) and sim.evaluate("board.problem") == ""
        assert sim.evaluate("max(map(len, panel.dma.rows))") <= 1024


def test_the_wrong_kind_of_latch_shows():
    with opened("esp32-p10") as sim:
        assert shows_noise(sim)
        sim.execute(
            "for row in panel.dma.rows:\n row[2] &= ~0x40\n row[-3] |= 0x40"  # a sample earlier
        )
        assert not shows_noise(sim)


def test_a_scan_that_fails_its_check_gives_way_to_the_timer():
    with opened("esp32-p10") as sim:
        assert sim.evaluate("'istiwa.hardware.p10_timer' not in __import__('sys').modules")
        for fault, problem in {
            "dead": "DMA gives no clock",
            "other_edge": "",  # which the check finds out, and allows for
            "scrambled": "DMA reads back wrong on GPIO 19",
            "shorted": "DMA reads back wrong on GPIO 26",
            "psram": "DMA can't reach PSRAM",
            "ok": "",
        }.items():
            assert reopen(sim, dma=fault) == problem
            assert sim.evaluate("board.dma is None") == bool(problem)
            assert shows_noise(sim), fault
            assert sim.probe()["longest_lit_us"] <= 1000
            assert check_dma(problem, load_board("esp32-p10")).fault == bool(problem)


def test_the_simulated_chip_needs_each_step_of_the_set_up():
    losing = """
from istiwa.hardware import i2s_start
class Losing:
    def __getitem__(self, address):
        return mem32[address]
    def __setitem__(self, address, value):
        if address != lost:
            mem32[address] = value
i2s_start.mem32 = Losing()
"""
    registers = [0x3FF6D000 + offset for offset in (0x08, 0x20, 0x2C, 0x30, 0x60, 0xA8, 0xAC, 0xB0)]
    with opened("esp32-p10") as sim:
        sim.execute(losing)
        for lost in (0x3FF000C0, 0x3FF000C4, *registers, 0x3FF44530 + 4 * 18, 0):
            sim.execute(f"lost = {lost}\nmem32[0x3FF000C0] = 0xF900E00F\n{RESET}")
            assert bool(reopen(sim)) == bool(lost), hex(lost)


def test_the_check_outlasts_a_spell_of_readings_that_miss_edges():
    disturbed = """
from istiwa.hardware import i2s_start
read, spoilt = i2s_start._read, [b""] * 12
i2s_start._read = lambda clk, pin: spoilt.pop() if spoilt else read(clk, pin)
"""
    with opened("esp32-p10") as sim:
        sim.execute(disturbed)
        assert reopen(sim, dma="other_edge") == "" and shows_noise(sim)
        assert sim.evaluate("spoilt") == []


@pytest.mark.parametrize("low", [False, True])
def test_the_panel_is_dark_whatever_takes_the_scan_away(low):
    with opened(board_with("esp32-p10", oe_active_low=low)) as sim:
        for ending in (
            "board.dma.oe.deinit()",  # the finaliser, as a soft reset runs it
            RESET,
            "board.shut_down()",
            "",  # it runs out of samples, with nobody watching
        ):
            assert reopen(sim) == "" and shows_noise(sim)
            sim.execute(ending) if ending else sim.set(dma="starved")
            sim.run(0.1)
            assert sim.panel().dark, ending
            assert sim.probe()["longest_lit_us"] < 625


def test_the_clock_keeps_its_picture_in_a_stall_and_mends_a_scan_that_stops():
    with Simulator("esp32-p10", provisioned()) as sim:
        sim.run(2)
        sim.stall(1)
        assert not sim.panel().dark
        sim.run(1)
        assert sim.evaluate("'istiwa.hardware.i2s_start' not in __import__('sys').modules")
        assert errors(sim) == []

        sim.set(dma="dead")
        sim.set(dma="ok")  # but stopped
        sim.run(1.5)
        assert errors(sim) == ["panel DMA stopped"]
        assert not sim.panel().dark

        sim.set(dma="dead")
        sim.run(1.5)
        assert errors(sim)[1:] == ["panel DMA stopped", "panel DMA gives no clock"]
        assert not sim.panel().dark
        assert sim.probe()["longest_lit_us"] < 100_000
        assert len(sim.events_of("boot")) == 1


def test_a_clock_that_has_crashed_stops_its_dma_before_the_watchdog_bites():
    crash = """
import asyncio
from istiwa.player import supervisor
async def run(self, feed):
    await asyncio.sleep_ms(2000)
    raise RuntimeError("display stalled")
supervisor.Supervisor.run = run
"""
    with Simulator("esp32-p10", provisioned(), prelude=crash) as sim:
        sim.run(1.5)
        assert not sim.panel().dark
        sim.run(3)
        assert sim.panel().dark and len(sim.events_of("boot")) == 1


def test_only_a_board_that_can_use_dma_is_given_it(tmp_path):
    def edited(name, top="", panel=""):
        path = tmp_path / "mine.toml"
        text = board_text(name).replace("[panel]", f"{top}\n[panel]\n{panel}")
        path.write_text(text.replace("tx = 17\nrx = 16", "tx = 13\nrx = 14"))
        return load_board(path)

    assert "timer" not in describe(load_board("esp32-p10"))
    for board, reason in (
        (load_board("esp32s3-p10"), "ESP32-S3"),
        (edited("esp32-p10", top="psram = true"), "PSRAM"),
        (edited("esp32-p10", panel="dma = false"), "dma is false"),
    ):
        assert board["panel"]["dma"] is False
        assert reason in " ".join(describe(board).split()).partition("A timer scans")[2]
    assert not [name for name in compiled_modules(board) if "i2s" in name]
    with pytest.raises(BadInput, match=r"panel\.dma can't be true: .*ESP32-S3"):
        edited("esp32s3-p10", panel="dma = true")
    with pytest.raises(BadInput, match="a Pico has no other scan"):
        edited("pico-p10", panel="dma = false")


def shows_colours(sim, *more):
    source, colours = noise(sim.board["panel"]["width"], sim.board["panel"]["height"], *more)
    sim.execute(source)
    sim.run(0.016)
    return sim.panel().colours == colours


@pytest.mark.parametrize(
    ("panel", "every_scan"),
    [
        ({"order": "gbr", "upside_down": True}, False),
        ({"scan": 8, "block": 64, "upper_first": True, "driver": "fm6126a"}, False),
        ({"stacked": 2, "scan": 4, "block": 4, "chain": "snake"}, True),
    ],
    ids=str,
)
def test_a_colour_panel_has_every_led_in_its_roles_colour(panel, every_scan):
    with opened(colour_board("esp32-hub75", **panel), every_scan=every_scan) as sim:
        assert shows_colours(sim)
        if every_scan:
            assert 400 <= flashes_per_s(sim) / (3 * 4) < 430


def test_a_colour_panel_dims_in_its_true_colours_and_is_dark_without_dma():
    with opened("esp32-hub75") as sim:
        seen = []
        for percent in (1, 30, 100):
            sim.execute(f"panel.set_brightness({percent})")
            assert shows_colours(sim, "classic", percent)
            seen.append(sim.panel().brightness)
        assert seen == [2, 29, 94]
        probe = sim.probe()
        assert probe["ghosts"] == 0 and probe["longest_lit_us"] < 60

        assert reopen(sim, dma="other_edge") == "" and shows_colours(sim)
        problem = reopen(sim, dma="shorted")
        sim.run(0.1)
        assert not shows_colours(sim) and sim.panel().dark
        assert "GPIO 4, so the panel stays dark" in check_dma(problem, sim.board).text


@pytest.mark.parametrize("change", ['chip = "esp32s3"', 'chip = "esp32"\npsram = true'])
def test_a_colour_panel_is_refused_where_there_is_no_dma(tmp_path, change):
    path = tmp_path / "mine.toml"
    path.write_text(board_text("esp32-hub75").replace('chip = "esp32"', change))
    with pytest.raises(BadInput, match=r"a HUB75 panel needs DMA, and .*(S3|PSRAM)"):
        load_board(path)

"""The colour panel's driver on MicroPython, seen through the simulator's chip."""

import pytest

from istiwa_tools.sim import Simulator
from support.hub75 import colour_board, noise

OPEN = """
from istiwa.hardware import wiring
board = wiring.open_board()
panel = wiring.open_panel(board)
"""


def started(name="pico-hub75", real_panel=None, **panel):
    sim = Simulator(colour_board(name, **panel), script=OPEN, real_panel=real_panel)
    sim.run(0.1)
    return sim


def shows_noise(sim, *more):
    source, colours = noise(sim.board["panel"]["width"], sim.board["panel"]["height"], *more)
    sim.execute(source)
    sim.run(0.1)
    return sim.panel().colours == colours


@pytest.mark.parametrize(
    "panel",
    [
        {"width": 128, "order": "gbr", "upside_down": True},
        {"scan": 8, "block": 64, "upper_first": True, "driver": "fm6126a"},
        {"stacked": 2, "scan": 4, "block": 4, "chain": "snake"},
        {"stacked": 2, "chain": "snake", "upside_down": True},
    ],
    ids=str,
)
def test_every_led_has_its_roles_colour(panel):
    with started(**panel) as sim:
        assert shows_noise(sim)


def test_it_follows_changes_dims_and_goes_dark():
    with started() as sim:
        assert sim.panel().dark
        assert shows_noise(sim)
        assert shows_noise(sim, "classic")  # the same pixels
        seen = []
        for percent in (1, 30, 100):
            sim.execute(f"panel.set_brightness({percent})")
            assert shows_noise(sim, "classic", percent)
            seen.append(sim.panel().brightness)
        assert seen == [1, 28, 92]
        sim.execute("for _ in range(4): panel = wiring.open_panel(board)")
        assert shows_noise(sim)
        probe = sim.probe()
        assert probe["ghosts"] == 0 and probe["longest_lit_us"] < 200
        sim.execute("board.shut_down()")
        sim.run(0.1)
        assert sim.panel().dark


def test_an_fm6126a_stays_dark_without_its_start_up():
    with started(real_panel={"driver": "fm6126a"}) as sim:
        assert not shows_noise(sim)
        assert sim.panel().dark

"""A colour panel, fed from the emulated Pico's pins."""

from contextlib import ExitStack, contextmanager

import pytest

from istiwa_tools.sim.inside.chips.hub75 import Hub75
from support.hub75 import colour_board, noise
from support.pico_clock import flashed
from support.pico_parts import is_high, on_edge

pytestmark = pytest.mark.rp2040

IMPORT = "import gc, machine, rp2, time\nfrom istiwa.hardware import wiring\n"
OPEN = "board = wiring.open_board()\npanel = wiring.open_panel(board)\n"
TWO_SCANS_S = 0.009


@contextmanager
def wired(pico, spec, wall):
    def clock(high):
        if high:
            lines = spec["pins"][:6]
            wall.shift_samples(bytes([sum(is_high(pico, pin) << n for n, pin in enumerate(lines))]))

    with ExitStack() as stack:
        stack.callback(on_edge(pico, spec["clk"], clock))
        for name in (*"abcde", "latch", "oe"):

            def change(high, name=name):
                wall.set_pin(name, int(high != (name == "oe")), pico.time_s * 1e6)

            if name != "oe":
                change(is_high(pico, spec[name]))
            stack.callback(on_edge(pico, spec[name], change))
        yield wall


def watch(pico, spec, script=None, wall=None):
    """The panel, having seen `script` run, or two scans; and the time."""
    with wired(pico, spec, wall or Hub75(spec)) as wall, pico.exact_pio():
        pico.execute(script) if script else pico.run(TWO_SCANS_S)
    return wall, pico.time_s * 1e6


def showing_noise(image, **panel):
    board = colour_board("pico-hub75", **panel)
    spec = board["panel"]
    pico = flashed(image, board, starts=False)
    source, colours = noise(spec["width"], spec["height"])
    pico.execute(IMPORT + OPEN + source)
    return pico, spec, colours


@pytest.mark.parametrize(
    "panel",
    [
        {"width": 128, "order": "rbg"},
        {"height": 64},
        {"stacked": 2, "scan": 4, "block": 4, "chain": "snake"},
    ],
    ids=str,
)
def test_every_led_has_its_colour_at_250_hz(image, panel):
    pico, spec, colours = showing_noise(image, **panel)
    wall, now_us = watch(pico, spec)
    assert wall.picture(now_us)[1] == colours
    assert wall.refresh_hz(now_us) == pytest.approx(250, rel=0.02)
    assert wall.brightness(now_us) >= 80
    assert wall.ghosts == 0


@pytest.fixture(scope="module")
def indoor(image):
    return showing_noise(image)


@pytest.mark.parametrize(
    "work",
    [
        "with open('scratch', 'wb') as file: file.write(bytes(5000))",
        "state = machine.disable_irq(); [0 for _ in range(3000)]; machine.enable_irq(state)",
    ],
    ids=["flash write", "interrupts off"],
)
def test_it_keeps_refreshing_during(indoor, work):
    pico, spec, colours = indoor
    began_us = pico.time_s * 1e6
    wall, now_us = watch(pico, spec, work)
    assert now_us - began_us > TWO_SCANS_S * 1e6
    assert wall.flashes >= (now_us - began_us) * 32 / 4000 - 2
    assert wall.picture(now_us)[1] == colours
    assert wall.longest_lit_us < 200


def test_dimming_keeps_the_colours_and_the_rate(indoor):
    pico, spec, colours = indoor
    pico.execute("panel.set_brightness(5)")
    wall, now_us = watch(pico, spec)
    pico.execute("panel.set_brightness(100)")
    assert wall.picture(now_us)[1] == colours
    assert wall.brightness(now_us) == 5
    assert wall.refresh_hz(now_us) == pytest.approx(250, rel=0.02)


@pytest.mark.parametrize(
    "end",
    ["panel._rewind.close(); panel._feed.close()", "board.shut_down()"],
    ids=["DMA stops", "shut down"],
)
def test_no_row_is_left_lit_when(indoor, end):
    pico, spec, _ = indoor
    pico.execute("for _ in range(4): panel = wiring.open_panel(board)")  # which leaks nothing
    assert watch(pico, spec, "time.sleep_ms(1)")[0].flashes
    watch(pico, spec, end + "\ntime.sleep_ms(1)")
    assert not watch(pico, spec, "time.sleep_ms(1)")[0].flashes
    assert is_high(pico, spec["oe"])


def test_an_fm6126a_is_woken(image):
    board = colour_board("pico-hub75", driver="fm6126a")
    spec = board["panel"]
    pico = flashed(image, board, starts=False)
    pico.execute(IMPORT + "from istiwa.hardware import fm6126a, hub75_rp2")
    with wired(pico, spec, Hub75(spec)) as wall:
        pico.execute(OPEN)
    source, colours = noise(64, 32)
    pico.execute(source)
    for panel, expected in ((wall, colours), (Hub75(spec), bytes(len(colours)))):
        _, now_us = watch(pico, spec, wall=panel)
        assert panel.picture(now_us)[1] == expected

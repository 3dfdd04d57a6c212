"""A seven-segment board, read from the emulated Pico's pins."""

import pytest

from istiwa_tools.boards import load_board
from istiwa_tools.segments.reading import Digits
from support.pico_clock import flashed
from support.pico_parts import is_high, on_edge

pytestmark = pytest.mark.rp2040

SHOW = """
import time
from istiwa import asset
from istiwa.display.segments.digits import Digits
from istiwa.display.segments.notices import Notices
from istiwa.display.view import View
from istiwa.hardware.digit_wiring import open_chain
digits, view = Digits(open_chain(), open(asset("digits.bin"), "rb").read()), View()
digits.display, view.second, view.brightness = Notices(), 45296, 25
digits.update(view)
began = time.ticks_us()
digits.update(view)
print(time.ticks_diff(time.ticks_us(), began))
"""


def test_the_chain_is_latched_whole_dimmed_and_left_dark(image):
    board = load_board("pico-segments")
    spec, pico = board["segments"], flashed(image, board, starts=False)
    spi, shifted, latched, edges = pico.mcu.spi[spec["bus"]], [], [], []

    def transmit(byte):
        assert not is_high(pico, spec["latch"]), "a 4094 would show this passing"
        shifted.append(byte)
        spi.complete_transmit(0)

    spi.on_transmit = transmit
    on_edge(pico, spec["latch"], lambda high: high and latched.append(bytes(shifted[-54:])))
    update_us = int(pico.execute(SHOW))
    assert Digits(spec, latched[-1], 100).text()["clock"] == "12.34.56"
    assert update_us < 30_000

    on_edge(pico, spec["oe"], lambda high: edges.append((high, pico.time_s)))
    pico.run(0.003)
    at = [high for high, _ in edges].index(False)
    lit_s, dark_s, next_s = (time_s for _, time_s in edges[at : at + 3])
    assert next_s - lit_s == pytest.approx(1 / 2000, rel=0.02)
    assert (dark_s - lit_s) / (next_s - lit_s) == pytest.approx(0.25, abs=0.02)

    pico.execute("digits.off()")
    assert is_high(pico, spec["oe"]) and Digits(spec, latched[-1], 100).dark

"""The benchmarks that are deterministic without an RP2040, so that every test run guards them."""

import json
from pathlib import Path

import pytest

from support.boards import board_with
from support.hub75 import colour_board
from support.screens import announcing

FRAMES = (Path(__file__).parent / "on_board" / "frames.py").read_text(encoding="utf-8")
NOTICE = "Kajian tafsir ba'da maghrib di serambi masjid. " * 4
# The simulator's chips allocate as they work, so here the pins and buses lead nowhere.
UNWIRED = """
import sys
from array import array

class Unwired:
    OUT = OUT_LOW = OUT_HIGH = SHIFT_RIGHT = JOIN_TX = PERIODIC = channel = 0
    registers = array("I", range(16))
    def __init__(self, *args, **keywords): pass
    def __call__(self, level): pass
    write = active = __call__
    config = pack_ctrl = __init__
    def write_pulses(self, durations, level): pass
    def init(self, callback, **keywords): timers.append(callback)

class chip:
    Pin = SPI = Timer = RMT = PIO = StateMachine = DMA = Unwired
    asm_pio = lambda **keywords: lambda program: None
    mem32 = {0x3FF6D00C: 1 << 12, 0x3FF6D018: 0}

sys.modules.update(machine=chip, rp2=chip, esp32=chip)
from istiwa.hardware import hub75_rp2, i2s_start, max7219, p10_esp32, p10_rp2, p10_timer
timers, wire = [], Unwired()
"""


@pytest.mark.parametrize(
    ("name", "panel"),
    [
        ("pico-p10", "p10_rp2.P10(spec, 4, 2)"),
        ("esp32-p10", "p10_esp32.P10(spec, 4, 2)"),
        ("esp32s3-p10", "p10_timer.P10(spec, 4, 1, wire)"),
        ("pico-max7219", "max7219.Max7219(spec, 8, wire, wire)"),
    ],
)
def test_scrolling_and_scanning_allocate_nothing(micropython, name, panel):
    script = f"""{UNWIRED}{FRAMES}
spec, case = {board_with(name, chain="snake")["panel"]}, {json.dumps(announcing(NOTICE, 10))}
panel = {panel}
if type(panel) is p10_esp32.P10:
    i2s_start._arrange(spec, panel)
    timers.append(lambda timer: panel.dma.poll())
print(scrolling(panel, case)[2])
import micropython
for scan in timers * 8:
    time.sleep_ms(2)
    micropython.heap_lock()
    scan(None)
    micropython.heap_unlock()
"""
    assert micropython(script) == "0\n"


def test_scrolling_in_colour_allocates_nothing(micropython):
    spec = colour_board("pico-hub75", width=128)["panel"]
    case = json.dumps(announcing(NOTICE, 10))
    script = f"{UNWIRED}{FRAMES}\nprint(scrolling(hub75_rp2.Panel({spec}), {case}, 'all-times')[2])"
    assert micropython(script) == "0\n"

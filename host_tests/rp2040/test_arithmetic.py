"""The host's 32-bit harness against the real thing."""

import json
from itertools import cycle

import pytest

from istiwa.hisab.methods import NAMES
from support.board_arithmetic import BOARD
from support.boards import board_with
from support.hisab import day_of, mosque
from support.pico_clock import flashed

pytestmark = pytest.mark.rp2040

PLACES = [
    (-6.1702, 106.8314, "WIB"),
    (5.5536, 95.3172, "WIB"),
    (-8.4932, 140.4018, "WIT"),
    (21.4225, 39.8262, "Asia/Riyadh"),
    (-45.8742, 170.5036, "Pacific/Auckland"),
    (51.5072, -0.1276, "Europe/London"),
    (1.8721, -157.4278, "Pacific/Kiritimati"),
    (69.6492, 18.9553, "Europe/Oslo"),
]
DAYS = [day_of(date) for date in ("2020-01-01", "2045-06-21", "2072-09-23", "2099-12-31")]
SWEEP = """
import json
from istiwa.hisab.schedule import Timetable
found = []
for line in open("cases"):
    timetable = Timetable(json.loads(line))
    for day in map(timetable.day, %r):
        found.append((list(day.raw_ms), list(day.minutes), day.estimated))
print(found)
"""
FLOATS = """
import math
julian_day = 2461409.5 + 0.3
mean_longitude = (280.46646 + 0.98564736 * 9864.3) % 360
third = 1 / 3
results = [julian_day, mean_longitude, third * 3 - 0.1, 16777217 * 1.0, math.sqrt(2.0)]
results.append(math.degrees(math.asin(0.39777 * math.sin(math.radians(mean_longitude)))))
"""


def test_a_sweep_of_schedules_agrees_with_the_harness(image):
    methods = [name for name in NAMES if name != "custom"]
    cases = [mosque(*place, elevation_m=123.4) for place in PLACES]
    cases += [mosque(*place, method=name) for name, place in zip(methods, cycle(PLACES))]
    files = {"cases": "\n".join(map(json.dumps, cases)).encode()}
    pico = flashed(image, board_with("pico-p10"), starts=False, files=files)
    emulated = pico.evaluate(SWEEP % DAYS)
    expected = [BOARD.timetable(case).day(day) for case in cases for day in DAYS]
    for (raw_ms, minutes, estimated), day in zip(emulated, expected, strict=True):
        assert raw_ms == pytest.approx(day.raw_ms, abs=50)
        assert (minutes, estimated) == (day.minutes, day.estimated)


def test_the_harness_rounds_floats_as_the_chip_does(image):
    pico = flashed(image, board_with("pico-p10"), starts=False)
    exactly = "print([(int(m * 2**24), e) for m, e in map(math.frexp, results)])"
    emulated = [m * 2.0 ** (e - 24) for m, e in pico.evaluate(FLOATS + exactly)]
    harness = BOARD.run(FLOATS).results
    assert emulated[:5] == harness[:5]
    assert emulated[5] == pytest.approx(harness[5], rel=3e-7)  # the chip has its own sine
    assert emulated[0] == 2461409.75, "a Julian Day in a float is good to six hours"

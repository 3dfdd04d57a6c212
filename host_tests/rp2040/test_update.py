"""The loader, a signature and a Pico W's deflated files, on the chip. `-s` shows the times."""

import pytest

from istiwa_tools import paths
from istiwa_tools.build import signing
from istiwa_tools.build.tree import MANIFEST
from support.boards import board_with
from support.pico import Pico
from support.pico_clock import flashed

pytestmark = [pytest.mark.rp2040, pytest.mark.timeout(3600)]

STEPS = """
import gc, time
from istiwa import inflate, jobs
from istiwa.display.matrix.pack import load
from istiwa.web.signature import steps

def timed(steps):
    longest = 0
    while True:
        gc.collect()
        start = time.ticks_us()
        try:
            next(steps)
        except StopIteration as done:
            return done.value, max(longest, time.ticks_diff(time.ticks_us(), start)) / 1000
        longest = max(longest, time.ticks_diff(time.ticks_us(), start))

def importing(job):
    for name in jobs._modules_of(job):
        yield
        yield from inflate(name)
        jobs._load(name)

key, signature, head = %r
found = {"good": timed(steps(key, signature, head)), "bad": timed(steps(key, signature, head[1:]))}
found["screen"] = True, timed(load(128, 32, "all-times"))[1]
jobs.load("app")  # with the names and packages that a running clock has
found["import"] = True, timed(importing("settings.checking"))[1]
print(found)
"""


def test_no_step_of_a_signature_or_of_inflating_stalls_the_loop(image, key_file):
    data = signing.update_file({MANIFEST: b"{}"}, "0", "armv6m", signing.private_key(key_file))
    pico = flashed(image, board_with("picow-p10"), starts=False)
    found = pico.evaluate(STEPS % ((signing.public_key(key_file), data[16:272], data[272:432]),))
    print(found)
    assert (found["good"][0], found["bad"][0]) == (True, False)
    assert max(ms for _, ms in found.values()) <= 30


def test_the_loader_counts_resets_but_not_power_cuts_and_goes_back(image):
    files = {"main.py": paths.MAIN.read_bytes(), "istiwa-slot": b"b0"}
    for slot in "ab":
        files[f"istiwa-{slot}/{MANIFEST}"] = b"{}"
        files[f"istiwa-{slot}/istiwa/booting.py"] = b"import time; time.sleep(.2); print(__file__)"
    pico = Pico(image, files)

    def started():
        return pico.expect("/istiwa/booting.py")[-19], pico.read_file("istiwa-slot")

    assert started() == ("b", b"b1")
    pico.power_cycle()
    assert started() == ("b", b"b1")
    assert started() == ("b", b"b2")  # nothing has fed the watchdog
    assert started() == ("a", b"a!")

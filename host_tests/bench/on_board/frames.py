"""MicroPython: the cost of a scrolling frame, with the real screen and panel driver."""

import gc
import time

from istiwa.display.matrix import pack
from istiwa.display.matrix.screen import Screen
from istiwa.display.view import View
from istiwa.settings.whole import finish

FRAMES = 40


class Plan:
    head = {}  # noqa: RUF012

    def __init__(self, records):
        self.read = lambda address: records[address - 1].encode()


def scrolling(panel, case, layout="one-time"):
    """The mean and the longest frame in µs, and the bytes that all the frames allocate.

    `case` is from support/screens.py.
    """
    view, screen = View(), Screen(panel, *finish(pack.load(panel.width, panel.height, layout)))
    view.times = case["views"]["0"]["times"]
    screen.configure(case["config"])
    view.plan, view.pages, view.second = Plan(case["records"]), case["views"]["0"]["pages"], 0
    while not _moves(panel, screen):
        view.second += 5
        assert view.second < 600, "nothing scrolls"
        view.fresh = 1
        while view.fresh:  # as the app does, since a display may ask for another turn
            screen.update(view)
            view.fresh -= 1
    assert bool(screen.shown) == (layout == "all-times")
    total_us = longest_us = 0
    gc.collect()
    allocated = gc.mem_alloc()
    for _ in range(FRAMES):
        time.sleep_ms(7)
        began = time.ticks_us()
        screen.frame()
        took_us = time.ticks_diff(time.ticks_us(), began)
        total_us += took_us
        longest_us = max(longest_us, took_us)
    allocated = gc.mem_alloc() - allocated
    assert _moves(panel, screen), "the text ran out"
    return total_us // FRAMES, longest_us, allocated


def _moves(panel, screen):
    before = bytes(panel.buffer)
    for _ in range(4):
        screen.frame()
    return panel.buffer != before

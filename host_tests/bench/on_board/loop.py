"""MicroPython: runs the real app, and times each turn of its event loop and each frame."""

import asyncio
import gc
from time import ticks_diff, ticks_ms, ticks_us

from istiwa import jobs
from istiwa.app import App
from istiwa.hardware.board import Board
from istiwa.store.files import State
from istiwa.store.log import Log


class Watch:
    def __init__(self):
        self._turn_began = ticks_us()
        self._shown_at = self._longest_us = self._gap_us = self._frames = self._writing_us = 0
        self._jobs, self._loaded, self._slowest = [""], "", ""
        queue = asyncio.core._io_queue  # it is asked once between any two steps of a task
        self._wait, queue.wait_io_event = queue.wait_io_event, self._between_turns
        self._run, jobs.run = jobs.run, self._running
        self._load, jobs._load = jobs._load, self._loading

    def _between_turns(self, timeout_ms):
        took_us = ticks_diff(ticks_us(), self._turn_began) - self._writing_us
        if took_us > self._longest_us:
            self._longest_us, self._slowest = took_us, self._loaded or self._jobs[-1]
        self._writing_us, self._loaded = 0, ""
        self._wait(timeout_ms)
        self._turn_began = ticks_us()

    async def _running(self, job, *args):
        self._jobs.append(job)
        try:
            return await self._run(job, *args)
        finally:
            self._jobs.remove(job)

    def _loading(self, name):
        self._loaded = "loading " + name[len("istiwa.") :]
        self._load(name)

    def _aside(self, write):
        def timed():
            began = ticks_us()
            write()
            self._writing_us += ticks_diff(ticks_us(), began)

        return timed

    def _showing(self):
        self._show()
        now = ticks_us()
        if self._frames:
            self._gap_us = max(self._gap_us, ticks_diff(now, self._shown_at))
        self._frames += 1
        self._shown_at = now

    async def start(self):
        """Up to the first plan, which the time from reset covers."""
        self.app = app = await jobs.run("starting", App, Board(), Log(), State())
        self._show, app.board.panel.show = app.board.panel.show, self._showing
        app.state.save = self._aside(app.state.save)
        app.log.flush = self._aside(app.log.flush)
        app.view.plan.head["renew_s"] = 0  # or the 40 days would be planned in some other scene

    async def during(self, work):
        """The longest turn in µs and what ran in it, the frames shown, and their longest gap."""
        await asyncio.sleep_ms(0)
        self._longest_us = self._gap_us = self._frames = 0
        await (asyncio.sleep_ms(work) if type(work) is int else work)
        return (self._longest_us, self._slowest), self._frames, self._gap_us

    async def allocated_between_seconds(self):
        """Bytes that the whole loop allocates in the frames between two ticks of the clock."""
        await asyncio.sleep_ms(1150 - self.app.clock.ms_into_second())
        before = gc.mem_alloc()
        await asyncio.sleep_ms(700)
        return gc.mem_alloc() - before


def collection_us():
    """A collection at its worst: when the heap has filled with garbage."""
    gc.collect()
    for _ in range(gc.mem_free() // 64 - 100):
        bytearray(48)
    began = ticks_us()
    gc.collect()
    return ticks_diff(ticks_us(), began)


async def _scenes(watch):
    stalls = {}
    await watch.start()
    app = watch.app
    stalls["starting the parts"] = (await watch.during(2000))[0]
    longest, frames = (0, ""), 0
    while frames < 25:
        stall, frames, _ = await watch.during(1000)
        longest = max(longest, stall)
    stalls["pages, across midnight"] = longest
    stalls["scrolling"], frames, gap_us = await watch.during(3000)
    allocated = await watch.allocated_between_seconds()
    adzan_ms = (app.clock.now_s() + app.view.next_in_s - 4) * 1000
    setting = jobs.run("timekeeping.by_hand", app.timekeeper, adzan_ms, ticks_ms(), "phone")
    stalls["the clock set"] = (await watch.during(setting))[0]
    stalls["an adzan"] = (await watch.during(6000))[0]
    assert app.view.phase == "adzan"
    return stalls, frames / 3, gap_us, allocated


async def _table(watch):
    """The table is drawn afresh at midnight, and when a prayer's darkness ends."""
    await watch.start()
    app = watch.app
    await asyncio.sleep_ms(2000)
    stalls = {"across midnight": (await watch.during((86402 - app.view.second) % 86400 * 1000))[0]}
    allocated = await watch.allocated_between_seconds()
    cue = app.player.cue
    while cue.phase != "prayer":
        cue = app.view.plan.cue_at(cue.until_s)
    await jobs.run(
        "timekeeping.by_hand", app.timekeeper, (cue.until_s - 3) * 1000, ticks_ms(), "phone"
    )
    await asyncio.sleep_ms(1500)
    assert not any(app.board.panel.buffer)
    stalls["after a prayer"] = (await watch.during(3000))[0]
    assert app.display.shown
    return stalls, allocated


async def _planning(watch):
    """For a short plan and a long one: the longest turn, and the ms that it all took."""
    await watch.start()
    await asyncio.sleep_ms(2500)  # the RTC's edge has been found
    found = []
    for urgent in (True, False):
        began = ticks_ms()
        stall = (await watch.during(jobs.run("replanning", watch.app, urgent)))[0]
        found.append((stall, ticks_diff(ticks_ms(), began)))
    assert len(watch.app.view.plan.head["days"]) > 40
    return found


async def _until(done):
    for _ in range(150):
        if done():
            return
        await asyncio.sleep_ms(100)
    raise OSError("the stand-in network was kept waiting")


async def _first_seconds(watch, network):
    """The longest turns up to the first request to the network, and while a phone calls."""
    await watch.start()
    starting = (await watch.during(_until(lambda: network.asked)))[0]
    network.requests += b"/api/hello", b"/"
    return starting, (await watch.during(_until(lambda: network.served == 2)))[0]


def scenes():
    return asyncio.run(_scenes(Watch()))


def table():
    return asyncio.run(_table(Watch()))


def planning():
    return asyncio.run(_planning(Watch()))


def first_seconds(network):
    return asyncio.run(_first_seconds(Watch(), network))

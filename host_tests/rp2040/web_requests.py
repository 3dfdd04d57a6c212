"""Runs on the emulated Pico, which has no radio: requests reach the server through a stand-in
stream. Prints each one's status, its longest stall of the loop with flash writes aside, the job
that was running then, and how long it took in all.
"""

import asyncio
import builtins
import json
import os
import sys
import time

from istiwa import jobs
from istiwa.app import App
from istiwa.hardware import wiring
from istiwa.hardware.board import Board
from istiwa.store.files import State
from istiwa.store.log import Log
from istiwa.timekeeping.rtc import start

sys.modules["socket"] = sys  # only the listener uses it, and the plain Pico has none
from istiwa.web.service import Service  # noqa: E402

HEAD = " HTTP/1.1\r\nHost: 192.168.1.50\r\nContent-Type: application/json\r\n"
writing_us, running = 0, [""]


def untimed(function):
    def call(*args):
        global writing_us
        before_us = time.ticks_us()
        result = function(*args)
        writing_us += time.ticks_diff(time.ticks_us(), before_us)
        return result

    return call


class Written:
    def __init__(self, path, mode, plain=open):
        file = untimed(plain)(path, mode)
        self.write, self.close = untimed(file.write), untimed(file.close)

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.close()


class UntimedOs:
    listdir, stat, urandom = (staticmethod(f) for f in (os.listdir, os.stat, os.urandom))
    statvfs = staticmethod(os.statvfs)
    remove, rename = staticmethod(untimed(os.remove)), staticmethod(untimed(os.rename))


def open_file(path, mode="r", plain=open):
    return plain(path, mode) if "r" in mode else Written(path, mode)


async def run_job(job, *args, plain=jobs.run):
    running.append(job)
    try:
        return await plain(job, *args)
    finally:
        running.pop()


class Stream:
    def __init__(self, data):
        self.data, self.reply = memoryview(data), b""

    def setblocking(self, blocking):
        pass

    def read(self, size):
        data, self.data = self.data[:size], self.data[size:]
        return bytes(data)

    def write(self, data):
        self.reply = self.reply or bytes(data)
        return len(data)

    def close(self):
        pass


class Planned:
    """The planner has measurements of its own."""

    in_ram, head = False, {"held": ""}

    async def replan(self):
        return True


async def main():
    board = Board()
    jobs.collect_bytes = board.spec["collect_bytes"]
    wiring.open_parts(board)
    app = App(board, Log(), State())
    start(app.timekeeper)
    assert app.clock.trusted  # or a save would skip the checks that look at the coming days
    app.view.plan = Planned()
    app.replan = app.view.plan.replan
    app.state.values["web"] = {"salt": "s"}
    web, found = Service(app), {}
    web.deadlines[b"t"] = time.ticks_add(time.ticks_ms(), 600_000)
    web.task = asyncio.create_task(web.serve())
    builtins.open, jobs.run = open_file, run_job
    __import__("sys").modules["os"] = UntimedOs

    async def ask(path, body=None):
        global writing_us
        data = json.dumps(body).encode() if body else b""
        line = f"{'POST' if body else 'GET'} /{path}{HEAD}Authorization: Bearer t\r\n"
        stream = Stream(f"{line}Content-Length: {len(data)}\r\n\r\n".encode() + data)
        longest, started_ms = {}, time.ticks_ms()
        web.accept(stream, ("192.168.1.9", 50000))
        while web.waiting:
            job, writing_us, before_us = running[-1], 0, time.ticks_us()
            await asyncio.sleep(0)
            stall_ms = (time.ticks_diff(time.ticks_us(), before_us) - writing_us) // 1000
            if stall_ms > longest.get((job, running[-1]), 15):
                longest[job, running[-1]] = stall_ms
        found[path] = int(stream.reply[9:12]), longest, time.ticks_diff(time.ticks_ms(), started_ms)

    await asyncio.sleep_ms(100)
    await ask("api/status")
    await ask("api/coordinates", {"text": "6 54' LS 107 37' BT"})
    typed = {"text": "Ba’da Isya" * 20, "from": "2027-01-01", "weekdays": [0, 4]}
    backup = {"format": 1, "announcements": [typed] * 10, "latitude": -6.9, "longitude": 107.6}
    tracks = {name: [5] * 7 for name in ("subuh", "zuhur", "asar", "maghrib", "isya", "jumat")}
    await ask("api/restore", dict(backup, tartil_tracks=tracks, place_class="highland"))
    await ask("api/settings")
    print(repr(found))


asyncio.run(main())

"""Runs on the emulated Pico, which has no radio: requests reach the server through a stand-in
stream. Prints each one's status and longest stall of the loop, flash writes aside, and the heap
that the web holds.
"""

import asyncio
import gc
import json
import time

from istiwa import settings
from istiwa.app import App
from istiwa.hardware.board import Board
from istiwa.store.files import State
from istiwa.store.log import Log


class Stream:
    def __init__(self, data):
        self.data, self.reply = memoryview(data), b""

    def get_extra_info(self, _):
        return "192.168.1.23", 50000

    async def read(self, size):
        await asyncio.sleep(0)
        data, self.data = self.data[:size], self.data[size:]
        return bytes(data)

    async def readinto(self, buffer):
        data = await self.read(min(len(buffer), 800))
        buffer[: len(data)] = data
        return len(data)

    async def awrite(self, data):
        self.reply = (self.reply + bytes(data))[:800]
        await asyncio.sleep(0)

    async def wait_closed(self):
        pass


def live_bytes():
    gc.collect()
    return gc.mem_alloc()


class Meter:
    """Weighs the heap as each step of a request ends, when it holds the most."""

    def __init__(self, loan):
        self.most_bytes = self.spent_us = 0
        self.end, loan.end = loan.end, self.weigh
        self.write, settings.write_atomic = settings.write_atomic, self.write_untimed

    def write_untimed(self, path, pieces):
        before_us = time.ticks_us()
        self.write(path, pieces)
        self.spent_us += time.ticks_diff(time.ticks_us(), before_us)

    def weigh(self):
        before_us = time.ticks_us()
        self.most_bytes = max(self.most_bytes, live_bytes())
        self.spent_us += time.ticks_diff(time.ticks_us(), before_us)
        self.end()

    async def longest_stall_ms(self, work):
        task, longest_us, self.most_bytes = asyncio.create_task(work), 0, 0
        while not task.done():
            before_us, self.spent_us = time.ticks_us(), 0
            await asyncio.sleep(0)
            turn_us = time.ticks_diff(time.ticks_us(), before_us) - self.spent_us
            longest_us = max(longest_us, turn_us)
        return longest_us / 1000


async def main():
    app = App(Board(), Log(), State())
    app.board.panel.close()  # emulating its refresh is slow
    before = live_bytes()
    from istiwa.web import access, modules, server, service

    web = service.WebService(app)
    web.access = access.Access(app.state, app.log)
    http = server.Server(web, asyncio.Event(), False)
    app.state.values["web"] = {"rounds": 20, "salt": "s", "hash": await access.derive("p", "s", 20)}
    head = "HTTP/1.1\r\nHost: 192.168.1.50\r\nContent-Type: application/json\r\n"
    head += f"Authorization: Bearer {web.access.start_session()}\r\n"
    heap, stalls = {"at boot": live_bytes() - before}, {}
    meter = Meter(modules.for_step)

    async def ask(label, path, body=None):
        data = json.dumps(body).encode() if body else b""
        start = f"{'POST' if body else 'GET'} /{path} {head}Content-Length: {len(data)}\r\n\r\n"
        data = start.encode() + data
        stream = Stream(data)
        gc.collect()
        stall_ms = await meter.longest_stall_ms(http.serve(stream, stream))
        stalls[label] = int(stream.reply[9:12]), stall_ms
        if meter.most_bytes:
            heap["during " + label] = meter.most_bytes - before - len(data)  # the phone's copy

    await ask("page", "")
    await ask("login", "api/login", {"password": "p"})
    for route in ("settings", "status", "panel", "log"):
        await ask(route, "api/" + route)
    heap["signed in"] = live_bytes() - before
    await ask("coordinates", "api/coordinates", {"text": "6 54' LS 107 37' BT"})
    changes = {"latitude": -6.9, "longitude": 107.6}
    await ask("preview", "api/preview", {"changes": changes, "unix_ms": 1800000000000})
    await ask("text", "api/text", {"text": "Kajian ba'da Maghrib. " * 9})
    await ask("save", "api/settings", {"ntp_servers": ["a" * 63]})
    heap["after editing"] = live_bytes() - before
    modules.for_visit.end()
    heap["idle again"] = live_bytes() - before
    await ask("save ten", "api/settings", {"announcements": [{"text": "Kajian. " * 25}] * 10})
    typed = {"text": "Ba’da Isya" * 20, "from": "2027-01-01", "until": "2027-02-01"}
    typed["weekdays"] = [0, 4]
    await ask("save ten dated", "api/settings", {"announcements": [typed] * 10})
    typed["until"] = "2027-03-01"
    backup = dict(app.settings, format=1, announcements=[typed] * 10, **changes)
    await ask("restore", "api/restore", backup)
    print(repr((stalls, heap)))


asyncio.run(main())

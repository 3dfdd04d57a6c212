"""Stays in RAM, and says when to poll the time servers: politely."""

import asyncio
from os import urandom

from micropython import const

from istiwa import jobs

if False:  # types only
    from istiwa.app import App
    from istiwa.net.poll import Servers

_SHORTEST_POLL_S = const(16)  # RFC 4330 forbids less than 15
_POLL_S = const(3600)
_EDGE_WAIT_S = const(5)  # a sync says nothing of drift until the RTC's edge is found
_UNTRUSTED_POLL_S = const(1024)
_PRECISE_MS = const(50)
_SPARE_POLLS = const(3)


async def run(app: "App") -> None:
    keeper, spare_polls = app.timekeeper, _SPARE_POLLS
    servers: Servers = {}
    retry_s = wait_s = 0
    while True:
        while not (app.wifi and app.wifi.address):
            await asyncio.sleep(1)
        if keeper.clock.trusted and not keeper.checked_s:
            await asyncio.sleep(_EDGE_WAIT_S)
        keeper.sync_wanted.clear()
        longest_s = _POLL_S if keeper.clock.trusted else _UNTRUSTED_POLL_S
        retry_s = min(retry_s * 2 or _SHORTEST_POLL_S, longest_s)
        try:
            heard = await jobs.aside("net.poll", app, servers, wait_s)
            if heard:
                async with jobs.turn:
                    heard = await jobs.run("timekeeping.offer", keeper, "sntp", *heard)
                if app.gps and not heard:
                    keeper.sync_wanted.set()  # it is to have its say before the next poll
            if heard and spare_polls and keeper.record["error_ms"] > _PRECISE_MS:
                spare_polls -= 1  # a slow reply: the next may be quicker
            elif heard:
                retry_s = 0
        except MemoryError as error:
            app.log.failed("sntp", error)
        wait_s = retry_s or _POLL_S
        await asyncio.sleep(_SHORTEST_POLL_S)
        # Up to a quarter more, so that a town's clocks don't poll in step after a power cut.
        if await jobs.nap(
            keeper.sync_wanted, wait_s * (1000 + urandom(1)[0]) - _SHORTEST_POLL_S * 1000
        ):
            retry_s = wait_s = 0  # a time set by hand may be wrong, and need a second look soon

"""Stays in RAM on a board with a GPS module, and says when to listen to it."""

import asyncio

from micropython import const

from istiwa import jobs

if False:  # types only
    from istiwa.app import App

_FIRST_RETRY_S = const(4)
_GAVE_WAY_S = const(16)
_POLL_S = const(3600)
_EDGE_WAIT_S = const(5)  # a sync says nothing of drift until the RTC's edge is found
_UNTRUSTED_POLL_S = const(30)


class Gps:
    present: "bool | None" = None  # None until we have listened


async def run(app: "App") -> None:
    keeper, retry_s = app.timekeeper, 0
    app.gps = app.gps or Gps()
    if keeper.clock.trusted:
        await asyncio.sleep(_EDGE_WAIT_S)
    while True:
        longest_s = _POLL_S if keeper.clock.trusted else _UNTRUSTED_POLL_S
        retry_s = min(2 * retry_s or _FIRST_RETRY_S, longest_s)
        wait_s = retry_s
        try:
            heard = await jobs.aside("timekeeping.listen", app)
            if heard is None:  # it gave way, which says nothing of the GPS
                wait_s = min(wait_s, _GAVE_WAY_S)
            elif heard:
                async with jobs.turn:
                    if await jobs.run("timekeeping.offer", keeper, "gps", heard, True):
                        retry_s, wait_s = 0, _POLL_S
        except MemoryError as error:
            app.log.failed("gps", error)
        if await jobs.nap(keeper.sync_wanted, wait_s * 1000):
            retry_s = 0  # a time set by hand may be wrong, and need a second look soon

"""Polls the time servers, politely."""

import asyncio
from os import urandom
from time import ticks_diff, ticks_ms

from micropython import const

from istiwa.timekeeping import ntp
from istiwa.timekeeping.referee import offer
from istiwa.waiting import nap

if False:  # types only
    from typing import Any

    from istiwa.net.wifi import Wifi
    from istiwa.store.log import Log
    from istiwa.timekeeping.keeper import Timekeeper

_PORT = const(123)
_SHORTEST_POLL_S = const(16)  # RFC 4330 forbids less than 15
_POLL_S = const(3600)
_EDGE_WAIT_S = const(5)  # a sync says nothing of drift until the RTC's edge is found
_UNTRUSTED_POLL_S = const(1024)
_PRECISE_MS = const(50)
_SPARE_POLLS = const(3)
_SHORTEST_REST_S = const(64)
_LONGEST_REST_S = const(604_800)


class _Server:
    def __init__(self, name: str) -> None:
        self.name = name
        self.address: tuple[str, int] | None = None
        self.rest_s = self.rest_left_s = 0


class SntpSource:
    def __init__(
        self, timekeeper: "Timekeeper", wifi: "Wifi", settings: "dict[str, Any]", log: "Log"
    ) -> None:
        self._keeper = timekeeper
        self._wifi = wifi
        self._servers: list[_Server] = []
        self._retry_s = 0
        self._polled = ticks_ms()
        self.configure(settings)

    def configure(self, settings: "dict[str, Any]") -> None:
        if settings["ntp_servers"] != [server.name for server in self._servers]:
            self._servers = [_Server(name) for name in settings["ntp_servers"]]
            self._keeper.sync_wanted.set()

    async def run(self) -> None:
        keeper, spare_polls = self._keeper, _SPARE_POLLS
        while True:
            await self._wifi.joined.wait()
            if keeper.clock.trusted and not keeper.checked_s:
                await asyncio.sleep(_EDGE_WAIT_S)
            keeper.sync_wanted.clear()
            synced = await self.poll()
            if synced and spare_polls and keeper.error_ms() > _PRECISE_MS:
                spare_polls -= 1  # a slow reply: the next may be quicker
                synced = False
            if synced:
                self._retry_s = 0
            else:
                longest_s = _POLL_S if keeper.clock.trusted else _UNTRUSTED_POLL_S
                self._retry_s = min(self._retry_s * 2 or _SHORTEST_POLL_S, longest_s)
            wait_s = self._retry_s or _POLL_S
            await asyncio.sleep(_SHORTEST_POLL_S)
            # Up to a quarter more, so that a town's clocks don't poll in step after a power cut.
            jitter_ms = wait_s * urandom(1)[0]
            if await nap(keeper.sync_wanted, (wait_s - _SHORTEST_POLL_S) * 1000 + jitter_ms):
                self._retry_s = 0  # a time set by hand may be wrong, and need a second look soon

    async def poll(self) -> bool:
        """Ask each server once. True if that synced the clock."""
        keeper = self._keeper
        heard = {}  # by address: two names for one machine are one witness
        all_heard = True
        # In ticks, as the clock may have stepped.
        waited_s = abs(ticks_diff(ticks_ms(), self._polled)) // 1000
        self._polled = ticks_ms()
        for server in self._servers:
            server.rest_left_s = max(0, server.rest_left_s - waited_s)
            try:
                error_ms, utc_ms, ticks = await self._ask(server)
                heard[server.address] = error_ms, utc_ms, ticks, server.name
            except (OSError, ValueError) as error:
                all_heard = False
                why = "silent" if isinstance(error, OSError) else str(error)
                keeper.note("sync", server.name + " " + why)
        # Only now: something else may have set the clock while we waited.
        now_ms, now_ticks = keeper.clock.now_ms(), ticks_ms()
        samples = [
            (error_ms, utc_ms + ticks_diff(now_ticks, ticks) - now_ms, name)
            for error_ms, utc_ms, ticks, name in heard.values()
        ]
        return bool(samples) and offer(keeper, "sntp", samples, all_heard)

    async def _ask(self, server: _Server) -> "tuple[int, int, Any]":
        """The greatest error, the server's UTC in ms, and the ticks at that moment."""
        if server.rest_left_s:
            raise ValueError("resting")
        host, _, port = server.name.partition(":")
        try:
            server.address = await self._wifi.resolve(host), int(port or _PORT)
        except (OSError, ValueError):
            if not server.address:  # otherwise the last one may still be right
                raise ValueError("not resolved")
        nonce = urandom(8)
        reply, sent, arrived = await self._wifi.ask(
            server.address, ntp.request(nonce), lambda reply: ntp.answers(reply, nonce)
        )
        try:
            utc_ms, error_ms = ntp.parse(reply, ticks_diff(arrived, sent))
        except ntp.Kiss as kiss:
            trusted = self._keeper.clock.trusted
            rest_s = max(2 * server.rest_s, 2 * _POLL_S if trusted else _SHORTEST_REST_S)
            banned = str(kiss)[-4:] in ("DENY", "RSTR")
            server.rest_s = _LONGEST_REST_S if banned else min(rest_s, _LONGEST_REST_S)
            server.rest_left_s = server.rest_s
            raise
        server.rest_s = 0
        return error_ms, utc_ms, arrived

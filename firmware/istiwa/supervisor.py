"""Restarts a task that crashes, and feeds the watchdog only while the essential ones are alive."""

import asyncio
import sys

from istiwa import const

if False:  # types only
    from collections.abc import Awaitable, Callable

    from istiwa.log import Log

_ROUND_MS = const(2000)  # a quarter of the watchdog's patience
_FIRST_RETRY_MS = const(250)
_LONGEST_RETRY_MS = const(60000)


class Pulse:
    """An essential task's sign of life. It is counted in rounds, so wrapping ticks don't matter."""

    def __init__(self, name: str, within_ms: int) -> None:
        self.name = name
        self.left = self._rounds = within_ms // _ROUND_MS + 2

    def beat(self) -> None:
        self.left = self._rounds


class Supervisor:
    def __init__(self, log: "Log") -> None:
        self._log = log
        self._pulses: list[Pulse] = []
        self.uptime_min = 0

    def watch(self, name: str, within_ms: int) -> "Callable[[], None]":
        """Make a task essential. It must call the result at least this often."""
        self._pulses.append(Pulse(name, within_ms))
        return self._pulses[-1].beat

    def spawn(self, name: str, run: "Callable[..., Awaitable[None]]", *args: object) -> None:
        asyncio.create_task(self._keep_running(name, run, args))

    async def _keep_running(
        self, name: str, run: "Callable[..., Awaitable[None]]", args: "tuple[object, ...]"
    ) -> None:
        retry_ms, crashed_min = _FIRST_RETRY_MS, 0
        while True:
            try:
                return await run(*args)
            except Exception as error:
                sys.print_exception(error)
                self._log.failed(name, error)
            if self.uptime_min - crashed_min > 2:
                retry_ms = _FIRST_RETRY_MS
            crashed_min = self.uptime_min
            await asyncio.sleep_ms(retry_ms)
            retry_ms = min(2 * retry_ms, _LONGEST_RETRY_MS)

    async def run(self, feed_watchdog: "Callable[[], None]") -> None:
        """Ends, by raising, when an essential task has stalled."""
        while True:
            for _ in range(60000 // _ROUND_MS):
                for pulse in self._pulses:
                    pulse.left -= 1
                    if pulse.left < 0:
                        raise RuntimeError(pulse.name + " stalled")
                feed_watchdog()
                await asyncio.sleep_ms(_ROUND_MS)
            self.uptime_min += 1
            self._log.each_minute()

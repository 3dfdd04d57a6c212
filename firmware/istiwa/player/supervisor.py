"""Restarts a task that crashes, and feeds the watchdog only while the essential ones are alive."""

import asyncio
import sys

from istiwa import const

if False:  # types only
    from collections.abc import Awaitable, Callable

    from istiwa.store.log import Log

_ROUND_MS = const(2000)  # a quarter of the watchdog's patience
_FIRST_RETRY_MS = const(250)
_LONGEST_RETRY_MS = const(60000)


class Supervisor:
    crashes = 0

    def __init__(self, log: "Log") -> None:
        self.log = log
        # For each essential task. Counted in rounds, so wrapping ticks don't matter.
        self._rounds_left: dict[str, int] = {}
        self.minutes = 0

    def watch(self, name: str, run: "Callable[..., Awaitable[None]]", span_ms: int) -> None:
        """Start an essential task. It is given a function that it must call this often."""

        def beat() -> None:
            self._rounds_left[name] = span_ms // _ROUND_MS + 2

        beat()
        self.spawn(name, run, beat)

    def spawn(self, name: str, run: "Callable[..., Awaitable[None]]", *args: object) -> None:
        asyncio.create_task(self.keep_running(name, run, args))

    async def keep_running(
        self, name: str, run: "Callable[..., Awaitable[None]]", args: "tuple[object, ...]"
    ) -> None:
        retry_ms, crashed_min = _FIRST_RETRY_MS, 0
        while True:
            try:
                return await run(*args)
            except Exception as error:
                sys.print_exception(error)
                self.log.failed(name, error)
                self.crashes += 1
            # An essential task never backs off: that would make an adzan late.
            if self.minutes - crashed_min > 2 or name in self._rounds_left:
                retry_ms = _FIRST_RETRY_MS
            crashed_min = self.minutes
            await asyncio.sleep_ms(retry_ms)
            retry_ms = min(2 * retry_ms, _LONGEST_RETRY_MS)

    async def run(self, feed: "Callable[[], None]") -> None:
        """Ends, by raising, when an essential task has stalled."""
        while True:
            for _ in range(60000 // _ROUND_MS):
                for name in self._rounds_left:
                    self._rounds_left[name] -= 1
                    if self._rounds_left[name] < 0:
                        raise RuntimeError(name + " stalled")
                feed()
                await asyncio.sleep_ms(_ROUND_MS)
            self.minutes += 1
            self.log.each_minute()

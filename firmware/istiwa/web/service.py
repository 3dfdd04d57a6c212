"""What stays in RAM of the phone's service: the listener and the sessions."""

import asyncio

from istiwa import const, jobs

if False:  # types only
    from typing import Any

    from istiwa.app import App

_LONGEST_DEADLINE_MS = const(1_800_000)  # a session's
_LOADING_TURNS = const(150)


class Service:
    def __init__(self, app: "App") -> None:
        self.app = app
        # In ticks: when each token's session ends, and for 0 and 1 when `sign_in` takes guesses.
        self.deadlines: dict[bytes | int, Any] = {}
        self.guesses = [0, 0]
        self.idle_ms = _LONGEST_DEADLINE_MS  # since the last request
        self.serve: Any = None  # while the job `visit` runs
        self.wake = asyncio.Event()

    async def accept(self, stream: "Any", _: object) -> None:
        try:
            for _ in range(_LOADING_TURNS):
                if self.serve:
                    return await self.serve(self, stream)  # type: ignore[no-any-return]
                self.wake.set()
                await asyncio.sleep_ms(20)
        finally:
            stream.s.close()


async def run(app: "App") -> None:
    web = app.web = Service(app)
    server = await asyncio.start_server(web.accept, "0.0.0.0", 80, 4)
    try:
        while True:
            if not (web.deadlines and await jobs.nap(web.wake, _LONGEST_DEADLINE_MS)):
                web.deadlines.clear()  # or wrapping ticks would revive them
                await web.wake.wait()
            try:
                await jobs.run("web.visit", web)
            except MemoryError as error:
                app.log.failed("web", error)
            web.wake.clear()
    finally:
        server.close()

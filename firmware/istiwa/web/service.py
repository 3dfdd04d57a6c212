"""What stays in RAM of the phone's service: the listener, the sessions, and the button's part."""

import asyncio

from istiwa import const, jobs

if False:  # types only
    from typing import Any

    from istiwa.app import App

_LONGEST_DEADLINE_S = const(1800)  # a session's
_LOADING_TURNS = const(150)
_AWAITED_MS = const(30_000)


class Service:
    def __init__(self, app: "App") -> None:
        self.app = app
        # In ticks: when each token's session ends, and for 0 and 1 when `sign_in` takes guesses.
        self.deadlines: dict[bytes | int, Any] = {}
        self.guesses = [0, 0]
        self.idle_ms = _AWAITED_MS  # since the last request
        self.serve: Any = None  # while the job `visit` runs
        self.wake = asyncio.Event()

    def open_setup(self) -> None:
        self.guesses = [0, 0]
        self.deadlines.pop(0, None)
        self.deadlines.pop(1, None)
        if self.app.wifi:
            awaited = self.idle_ms < _AWAITED_MS and "web" not in self.app.state.values
            self.app.wifi.open_setup(awaited)

    def reset_password(self) -> None:
        self.app.state.update("web", None)
        self.deadlines.clear()
        self.app.view.live["password_reset"] = ()
        self.app.log.add("web", "password reset by the button")
        self.open_setup()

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
            if web.deadlines:
                try:
                    await asyncio.wait_for(web.wake.wait(), _LONGEST_DEADLINE_S)
                except asyncio.TimeoutError:
                    web.deadlines.clear()  # or wrapping ticks would revive them
            await web.wake.wait()
            try:
                await jobs.run("web.visit", web)
            except MemoryError as error:
                app.log.failed("web", error)
            web.wake.clear()
    finally:
        server.close()

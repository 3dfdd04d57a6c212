"""The phone page as the app sees it: one task, and what the button asks of it."""

import asyncio

from micropython import const

if False:  # types only
    from istiwa.app import App
    from istiwa.web.hotspot import Hotspot

_TICK_MS = const(250)


class WebService:
    def __init__(self, app: "App") -> None:
        self.app = app
        self.hotspot: "Hotspot | None" = None
        self._setup_wanted = False
        self._wake = asyncio.Event()

    def open_setup(self) -> None:
        self._setup_wanted = True
        self._wake.set()

    def reset_password(self) -> None:
        from istiwa.web.access import forget_password

        forget_password(self.app.state)
        self.app.view.notice = "password_reset"
        self.app.log.add("web", "password reset by the button")
        self.open_setup()

    async def run(self) -> None:
        # One import at a time, so that the panel gets its frames in between.
        for module in ("modules", "access", "server"):
            await asyncio.sleep_ms(50)
            __import__("istiwa.web." + module)
        await asyncio.sleep_ms(50)
        from istiwa.web import access, modules, server

        for name in modules.CHECKS:  # a clock with no settings took its defaults from these
            modules.unload(name)
        app = self.app
        self.access = access.Access(app.state, app.log)
        # Only the Pico W's network stack blocks when its send memory runs out.
        http = server.Server(self, self._wake, app.board.port == "rp2")
        listener = await asyncio.start_server(http.serve, "0.0.0.0", 80, server.MAX_CONNECTIONS)
        try:
            while True:
                self._wake.clear()
                await self._tend_hotspot()
                # Everything that expires counts down here, so wrapping ticks revive nothing.
                if http.tick(_TICK_MS) | self.access.tick(_TICK_MS) or self.hotspot:
                    await asyncio.sleep_ms(_TICK_MS)
                else:
                    modules.for_visit.end()
                    await self._wake.wait()
        finally:
            listener.close()
            http.drop_all()
            self._close_hotspot()

    async def _tend_hotspot(self) -> None:
        # A clock with no place has nothing else to do, so it waits for a phone however long.
        if self._setup_wanted or self.app.settings["latitude"] is None:
            if not self.hotspot:
                from istiwa.web.modules import for_visit

                await for_visit.add(".web.dns", ".web.hotspot")
                from istiwa.web.hotspot import Hotspot

                self.hotspot = Hotspot(self.app)
            if self._setup_wanted:
                self.access.forgive()
            self._setup_wanted = False
            self.hotspot.keep_open()
        elif self.hotspot and not self.hotspot.tick(_TICK_MS):
            self._close_hotspot()

    def _close_hotspot(self) -> None:
        hotspot, self.hotspot = self.hotspot, None
        if hotspot:
            hotspot.close()

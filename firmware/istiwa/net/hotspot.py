"""A job: the clock's own access point, open only while someone sets it up."""

import asyncio

from micropython import const

from istiwa import jobs

if False:  # types only
    from typing import Any

    from istiwa.app import App

_TICK_MS = const(250)
_IDLE_MS = const(600_000)
_FAREWELL_MS = const(3000)  # lets the last reply reach the phone


class Hotspot:
    def __init__(self, app: "App") -> None:
        assert app.wifi
        self.app, self.wifi = app, app.wifi
        self.name = self.password = self.address = ""  # the job `opening` gives them
        self.left_ms = _IDLE_MS

    def close_soon(self) -> None:
        self.left_ms = _FAREWELL_MS

    async def wait(self, key: str, value: "tuple[str, ...]") -> None:
        """Show that on the panel until it is time to close."""
        app, wifi = self.app, self.wifi
        wifi.hotspot, wifi.stay, self.left_ms = self, None, _IDLE_MS
        app.view.live[key] = value
        try:
            while self.left_ms > 0:
                await asyncio.sleep_ms(_TICK_MS)
                self.left_ms -= _TICK_MS
                if wifi.stay is not None and key == "code":
                    break
                # A clock with no place has nothing else to do, so it waits however long.
                if wifi.stay is not None or not app.config["placed"]:
                    wifi.stay, self.left_ms = None, _IDLE_MS
                    app.view.live[key] = value
        finally:
            wifi.hotspot = None
            app.view.live.pop(key, None)


async def serve(udp: "Any") -> None:
    while True:
        await jobs.readable(udp)
        try:
            async with jobs.turn:
                await jobs.run("net.portal", udp)
        except MemoryError:  # the phone asks again
            await asyncio.sleep_ms(_TICK_MS)


async def run(app: "App") -> None:
    hotspot = Hotspot(app)
    wifi = hotspot.wifi
    while True:
        tried = wifi.login
        point, udp = await jobs.run("net.opening", app, hotspot)
        if not point:
            await hotspot.wait("code", (hotspot.password,))
            if wifi.stay is None:
                return
            wifi.stay = False  # a second hold opens the access point after all
            continue
        task = None
        try:
            task = udp and asyncio.create_task(serve(udp))
            await hotspot.wait("setup", (hotspot.name, hotspot.password, hotspot.address))
        finally:
            if task:
                task.cancel()
            if udp:
                udp.close()
            point.active(False)
            app.view.live.pop("wifi_failed", None)
            app.log.add("web", "access point closed")
        if wifi.changed:
            await jobs.run("net.join", app)
        if wifi.state != "failed" or wifi.login == tried:
            return
        # The phone that named this network finds the same access point again, and is told why.
        app.view.live["wifi_failed"] = ()

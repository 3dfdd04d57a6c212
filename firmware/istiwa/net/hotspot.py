"""A job: the clock's own access point, open only while someone sets it up.

No join starts meanwhile. It would move an ESP32's access point to the router's channel, which drops
the phone; and a Pico W's DHCP server would answer on the mosque's network too.
"""

import asyncio
from os import urandom

import network
from micropython import const

from istiwa import jobs
from istiwa.net import join, portal

if False:  # types only
    from typing import Any

    from istiwa.app import App

_ACCESS_POINT = const(1)
_WPA2_ESP32 = const(3)
_WPA2_CYW43 = const(0x400004)  # AES only; the port names just the mix with TKIP
_TICK_MS = const(250)
_IDLE_MS = const(600_000)
_FAREWELL_MS = const(3000)  # lets the last reply reach the phone
# Samsung's phones see no portal at a private address. This one is nobody's: RFC 5737.
_PORTAL = const("192.0.2.1")
_IFCONFIG = const((_PORTAL, "255.255.255.0", _PORTAL, _PORTAL))


def _digits(count: int) -> str:
    return "".join(str(int.from_bytes(urandom(3), "big") % 10) for _ in range(count))


class Hotspot:
    def __init__(self, app: "App") -> None:
        assert app.wifi
        self.app, self.wifi = app, app.wifi
        # Digits, because LEDs confuse letters. The name is new each time too: a phone that
        # remembered it would keep trying the old password.
        self.name = "Istiwa-" + _digits(4)
        self.password = _digits(8)
        self.address = ""
        self.left_ms = _IDLE_MS

    def carries(self, peer: str) -> bool:
        """Whether `peer` surely joined this access point, and so has read the panel."""
        ours = self.address[:-1]
        # A Pico W has left the router, and no router hands out the ESP32's addresses.
        return self.address != self.wifi.address and peer.startswith(ours)

    def note_use(self) -> None:
        """A signed-in phone has joined, so a clock that has a place can show the time again."""
        if self.left_ms > _FAREWELL_MS:
            self.left_ms = _IDLE_MS
        if self.app.config["placed"]:
            self.app.view.live.pop("setup", None)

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

    async def serve(self) -> None:
        app, wifi = self.app, self.wifi
        point: Any = network.WLAN(_ACCESS_POINT)
        esp32 = app.board.port == "esp32"
        if not (esp32 and wifi.address and wifi.station.isconnected()):
            join.leave(app)
            wifi.changed = True
        if wifi.changed and wifi.state in ("joining", "joined"):
            wifi.state = "waiting"
        task = None
        try:
            if esp32:  # it takes no settings until it is up
                point.active(True)
                point.config(ssid=self.name, key=self.password, security=_WPA2_ESP32)
                point.ifconfig(_IFCONFIG)
            else:
                # Its DHCP server knows only 192.168.4.1. But lwIP answers at the address of any
                # interface that is up, so the idle station takes the portal's.
                wifi.station.active(True)
                wifi.station.ifconfig(_IFCONFIG)
                point.active(False)
                point.config(ssid=self.name, key=self.password, security=_WPA2_CYW43)
                point.active(True)
                point.config(pm=point.PM_NONE)
            self.address = point.ifconfig()[0]
            task = asyncio.create_task(portal.serve(app.log, self.address, _PORTAL))
            app.log.add("web", "access point opened")
            await self.wait("setup", (self.name, self.password, self.address))
        finally:
            if task:
                task.cancel()
            point.active(False)
            app.view.live.pop("wifi_failed", None)
            app.log.add("web", "access point closed")


async def run(app: "App") -> None:
    hotspot = Hotspot(app)
    wifi = hotspot.wifi
    if wifi.stay and wifi.address and app.board.port != "esp32":
        hotspot.address = wifi.address
        await hotspot.wait("code", (hotspot.password,))
        if wifi.stay is None:  # a second hold opens the access point after all
            return
    while True:
        tried = wifi.login
        await hotspot.serve()
        if wifi.changed:
            await jobs.run("net.join", app)
        if wifi.state != "failed" or wifi.login == tried:
            return
        # The phone that named this network finds the same access point again, and is told why.
        app.view.live["wifi_failed"] = ()

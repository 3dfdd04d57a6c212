"""Stays in RAM, and gives the radio one job at a time: the access point, or the mosque's Wi-Fi."""

import network
from micropython import const

from istiwa import jobs

if False:  # types only
    from typing import Any

    from istiwa.app import App
    from istiwa.net.hotspot import Hotspot

_STATION = const(0)
_ACCESS_POINT = const(1)
_CHECK_MS = const(45_000)  # and a new address is on the panel that long
_FIRST_RETRY_MS = const(5000)
_LONGEST_RETRY_MS = const(120_000)


class Wifi:
    def __init__(self) -> None:
        self.state = "off"  # or waiting (for the access point to close), joining, joined, failed
        self.address = ""
        self.problem = ""  # or wrong_password, not_found, failed, no_reply
        self.answered: bool | None = None  # whether a time server did, at the last poll
        self.hotspot: Hotspot | None = None
        # Made now: an ESP32's driver needs RAM that our heap would later grow into.
        self.station: Any = network.WLAN(_STATION)
        network.WLAN(_ACCESS_POINT)
        self.wake = jobs.Event()
        self.login: tuple[str, str] | None = None
        self.changed = False  # `login` has yet to be tried
        self.stay: bool | None = None  # not None: the button has asked for the access point
        self.noted = ""  # what the log last said
        self.silences = 0  # requests with no reply; below zero, checks until the next request
        self.failures = 0  # restarts of the radio since the DNS server last answered

    def configure(self, config: "dict[str, Any]") -> None:
        login = config["wifi_ssid"], config["wifi_password"]
        if login != self.login:
            self.login, self.changed, self.problem, self.answered = login, True, "", None
            self.state = "off" if not login[0] else "waiting" if self.hotspot else "joining"
        self.wake.set()

    def open_setup(self, stay: bool = False) -> None:
        """`stay`: a phone on the mosque's Wi-Fi is waiting for the code, and must not lose us."""
        self.stay = stay
        self.wake.set()


async def run(app: "App") -> None:
    wifi = app.wifi = app.wifi or Wifi()
    Wifi.__init__ = None  # type: ignore[assignment,method-assign]  # made once, so its code can go
    wifi.configure(app.config)
    retry_ms = _FIRST_RETRY_MS
    while True:
        wifi.wake.clear()
        if wifi.stay is not None or not app.config["placed"]:
            await jobs.run("net.hotspot", app)
        elif (
            wifi.changed
            or wifi.problem
            or (wifi.state != "off" and not wifi.station.isconnected())
            or (wifi.address and wifi.address != wifi.station.ifconfig()[0])
        ):
            await jobs.run("net.join", app)
        elif wifi.address:
            wifi.silences += wifi.silences < 0
            if wifi.silences >= 0:
                await jobs.aside("net.lookup", wifi)
        if wifi.state == "failed":
            await jobs.nap(wifi.wake, retry_ms)
            retry_ms = min(2 * retry_ms, _LONGEST_RETRY_MS)
        elif not wifi.problem:
            retry_ms = _FIRST_RETRY_MS
            if not await jobs.nap(wifi.wake, _CHECK_MS):
                app.view.live.pop("address", None)

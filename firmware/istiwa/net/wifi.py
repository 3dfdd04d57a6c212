"""The radio: stays on the mosque's Wi-Fi, and opens the clock's own access point."""

import asyncio
from os import urandom

import network
from micropython import const

from istiwa.net import dns, udp
from istiwa.waiting import nap

if False:  # types only
    from collections.abc import Callable
    from typing import Any

    from istiwa.store.log import Log

_STATION = const(0)
_ACCESS_POINT = const(1)
_WPA2_ESP32 = const(3)
_WPA2_CYW43 = const(0x400004)  # AES only; the port names just the mix with TKIP
_DNS_PORT = const(53)
_JOIN_POLLS = const(40)
_JOIN_POLL_MS = const(500)
_FIRST_RETRY_MS = const(5000)
_LONGEST_RETRY_MS = const(120_000)
_CHECK_MS = const(60_000)
_QUIET_CHECKS = const(10)
_SILENCES = const(6)
_MOST_SILENCES = const(96)
# What status() says: the Pico W's codes are negative, the ESP32's are 802.11 and IDF reasons.
_WRONG_PASSWORD = const((-3, 15, 202, 204))
_NOT_FOUND = const((-2, 201, 210, 211, 212))


class Wifi:
    def __init__(self, settings: "dict[str, Any]", log: "Log", chip: str) -> None:
        self.connected = False
        self.joined = asyncio.Event()  # set while connected
        self.address = ""
        self.problem = ""  # or wrong_password, not_found, failed, no_reply
        self._log = log
        self._logged = ""
        self._esp32 = chip == "esp32"
        # Made now: an ESP32's driver needs RAM that our heap would later grow into.
        self._station: Any = network.WLAN(_STATION)
        self._access_point: Any = network.WLAN(_ACCESS_POINT)
        self._credentials = ("", "")
        self._wake = asyncio.Event()
        self._rejoin = False
        self._silences = self._quiet_checks = 0
        self._patience = _SILENCES
        self.configure(settings)
        self.close_access_point()  # a soft reset leaves the radio as it was

    def configure(self, settings: "dict[str, Any]") -> None:
        credentials = settings["wifi_ssid"], settings["wifi_password"]
        if credentials != self._credentials:
            self._credentials = credentials
            self.problem = ""
            self._join_again()

    def open_access_point(self, ssid: str, password: str) -> str:
        point = self._access_point
        if self._esp32:  # it takes no settings until it is up
            point.active(True)
            point.config(ssid=ssid, key=password, security=_WPA2_ESP32)
        else:
            point.config(ssid=ssid, key=password, security=_WPA2_CYW43)
            point.active(True)
            point.config(pm=point.PM_NONE)
            self._join_again()  # the interface started last takes the default route
        address: str = point.ifconfig()[0]
        return address

    def close_access_point(self) -> None:
        if self._access_point.active():
            self._access_point.active(False)
            if not self._esp32:  # it may have taken the default route with it
                self._join_again()

    async def ask(
        self, address: tuple[str, int], request: bytes, answers: "Callable[[bytes], bool]"
    ) -> "tuple[bytes, Any, Any]":
        """As `udp.exchange`, noting whether the link is alive."""
        self._silences += 1
        reply = await udp.exchange(address, request, answers)
        self._silences = self._quiet_checks = 0
        self.problem = ""
        return reply

    async def resolve(self, host: str) -> str:
        numbers = host.split(".")
        if len(numbers) == 4 and all(n.isdigit() and int(n) < 256 for n in numbers):
            return ".".join(str(int(n)) for n in numbers)  # lwIP reads 010 as octal
        asked = dns.query(host, urandom(2))
        server = self._station.ifconfig()[3], _DNS_PORT
        reply = await self.ask(server, asked, lambda reply: dns.answers(reply, asked))
        self._patience = _SILENCES  # this router does answer, so its silence means something
        return dns.parse(reply[0], asked)

    async def run(self) -> None:
        retry_ms = _FIRST_RETRY_MS
        try:
            while True:
                await asyncio.sleep_ms(_JOIN_POLL_MS)  # let a reply to the phone leave first
                self._leave()
                # Restarting the radio stalls the loop, so a router that is just off doesn't do it.
                restart = self._rejoin or self.problem in ("failed", "no_reply")
                if restart and self._station.active():
                    self._station.active(False)
                self._rejoin = False
                self._wake.clear()
                if not self._credentials[0]:
                    await self._wake.wait()
                elif await self._join():
                    retry_ms = _FIRST_RETRY_MS
                    await self._watch()
                elif not self._rejoin:
                    self._leave()  # searching takes the radio off the access point's channel
                    hosting = self._access_point.active()
                    await nap(self._wake, _LONGEST_RETRY_MS if hosting else retry_ms)
                    retry_ms = min(2 * retry_ms, _LONGEST_RETRY_MS)
        finally:
            self.connected = False
            self.joined.clear()

    def _join_again(self) -> None:
        self._rejoin = True
        self._wake.set()

    def _leave(self) -> None:
        self.connected = False
        self.joined.clear()
        self.address = ""
        if self._station.active():
            self._station.disconnect()

    def _report(self, problem: str) -> None:
        self.problem = problem
        text = problem or "joined " + self.address
        if text != self._logged:
            self._logged = text
            self._log.add("wifi", text)

    async def _join(self) -> bool:
        network.hostname("istiwa")
        station = self._station
        station.active(True)
        station.config(pm=station.PM_NONE)  # asleep, the radio drops packets and delays replies
        if self._esp32:
            station.config(reconnects=2)  # if it retries for ever, it never says why it fails
        station.connect(*self._credentials)
        for _ in range(_JOIN_POLLS):
            await asyncio.sleep_ms(_JOIN_POLL_MS)
            if self._rejoin:
                return False
            if station.isconnected():
                self.address = station.ifconfig()[0]
                self.connected = True
                self.joined.set()
                self._report("")
                return True
        status = station.status()
        known = "not_found" if status in _NOT_FOUND else "failed"
        self._report("wrong_password" if status in _WRONG_PASSWORD else known)
        return False

    async def _watch(self) -> None:
        """Return when the link should be joined again. `isconnected()` alone can't tell."""
        self._silences = 0
        while not self._rejoin and self._station.isconnected():
            self.address = self._station.ifconfig()[0]
            self._quiet_checks += 1
            if self._silences or self._quiet_checks > _QUIET_CHECKS:
                try:
                    await self.resolve("localhost")  # any reply will do
                except (OSError, ValueError):
                    pass
            if self._silences >= self._patience:
                # It may only be a router that doesn't answer, so wait longer each time.
                self._patience = min(2 * self._patience, _MOST_SILENCES)
                self.problem = "no_reply"
                return
            await nap(self._wake, _CHECK_MS)

"""The clock's own access point, open only while someone sets it up."""

import asyncio
import os
import socket

from micropython import const

from istiwa.web import dns

if False:  # types only
    from istiwa.app import App

_IDLE_MS = const(600_000)
_FAREWELL_MS = const(3000)  # lets the last reply reach the phone


def _random_digits(count: int) -> str:
    return "".join(str(int.from_bytes(os.urandom(3), "big") % 10) for _ in range(count))


def _network(address: str) -> str:
    return address[: address.rfind(".")]


class Hotspot:
    def __init__(self, app: "App") -> None:
        assert app.wifi
        self._app, self._wifi = app, app.wifi
        # Digits, because LEDs confuse letters. The name is new each time too: a phone that
        # remembered it would keep trying the old password.
        name = "Istiwa-" + _random_digits(4)
        self.password = _random_digits(8)
        self.address = app.wifi.open_access_point(name, self.password)
        self._shown = (name, self.password, self.address)
        self.keep_open()
        self._answerer = asyncio.create_task(self._answer_names())
        app.log.add("web", "access point opened")

    def carries(self, peer: str) -> bool:
        """Whether `peer` surely joined this access point, and so has read the panel."""
        ours = _network(self.address)
        return _network(peer) == ours != _network(self._wifi.address)

    def keep_open(self) -> None:
        self._left_ms = _IDLE_MS
        self._app.view.setup = self._shown

    def note_use(self) -> None:
        """A signed-in phone has joined, so a clock that has a place can show the time again."""
        if self._left_ms > _FAREWELL_MS:
            self._left_ms = _IDLE_MS
        if self._app.settings["latitude"] is not None:
            self._app.view.setup = None

    def close_soon(self) -> None:
        self._left_ms = _FAREWELL_MS

    def tick(self, elapsed_ms: int) -> bool:
        """False once it is time to close."""
        self._left_ms -= elapsed_ms
        return self._left_ms > 0

    def close(self) -> None:
        self._answerer.cancel()
        self._app.view.setup = None
        self._wifi.close_access_point()
        self._app.log.add("web", "access point closed")

    async def _answer_names(self) -> None:
        """Every name leads here, which makes a phone open the page by itself."""
        try:
            udp = socket.socket(socket.AF_INET, socket.SOCK_DGRAM)
            try:
                udp.setblocking(False)
                # Not 0.0.0.0: the mosque's own network must not get these answers.
                udp.bind(socket.getaddrinfo(self.address, 53)[0][-1])
                await dns.serve(udp, self.address)
            finally:
                udp.close()
        except OSError as error:  # the address on the panel still works
            self._app.log.add("error", "captive portal: " + repr(error))

"""A phone whose bytes reach the firmware in virtual time, with no socket of the host's."""

import sys

from . import events
from .port import flash, time

if False:  # types only
    from collections.abc import Iterable
    from typing import Any

TOKEN = b"caller"
_SESSION_MS = 1_800_000
_HEAD = (
    "POST /api/%s HTTP/1.1\r\nHost: localhost\r\nAuthorization: Bearer caller\r\n"
    "Content-Type: application/%s\r\nContent-Length: %d\r\n\r\n"
)


class Connection:
    """It gives each piece in turn, None being a wait, and then the end of the stream."""

    def __init__(self, pieces: "Iterable[bytes | None]") -> None:
        self._pieces = iter(pieces)
        self._piece: bytes | None = b""
        self.reply, self.closed = b"", False

    def setblocking(self, blocking: bool) -> None:
        """It never blocks."""

    def read(self, size: int) -> "bytes | None":
        try:
            piece = self._piece or next(self._pieces)
        except StopIteration:
            return b""
        self._piece = piece and piece[size:]
        return piece and piece[:size]

    def write(self, data: bytes) -> int:
        self.reply += data
        return len(data)

    def close(self) -> None:
        self.closed = True


def sign_in(app: "Any") -> None:
    """A session for TOKEN, on a clock that has some password."""
    app.state.values.setdefault("web", {"rounds": 1, "salt": "0" * 32, "hash": "0" * 64})
    app.web.deadlines[TOKEN] = time.ticks_add(time.ticks_ms(), _SESSION_MS)


async def call(app: "Any", pieces: "Iterable[bytes | None]") -> bytes:
    connection = Connection(pieces)
    app.web.accept(connection, ("192.168.1.9", 50000))
    while not connection.closed:
        await sys.modules["asyncio"].sleep_ms(20)
    return connection.reply


def _upload(route: str, path: str) -> "Iterable[bytes]":
    size = flash._host.stat(path)[6] if path else 0
    yield (_HEAD % (route, "octet-stream" if path else "json", size)).encode()
    if path:
        with flash._host.open(path, "rb") as file:
            while piece := file.read(1024):
                yield piece


async def post(app: "Any", routes: "list[str]", path: str = "") -> None:
    """Sends the host's file to each route, until one refuses it."""
    sign_in(app)
    for route in routes:
        reply = await call(app, _upload(route, path))
        status, text = int(reply[9:12] or b"0"), reply.partition(b"\r\n\r\n")[2].decode()
        events.emit("reply", route=route, status=status, text=text)
        if status != 200:
            return

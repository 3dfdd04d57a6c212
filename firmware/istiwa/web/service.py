"""What stays in RAM of the phone's service: the listener, the sessions, and whose job is next.

A connection has no task of its own: asyncio's queue keeps stale links between tasks, so those that
have ended would stay in RAM, each holding the next (`child_last` in py/pairheap.c).
"""

import socket
import time

from istiwa import const, jobs

if False:  # types only
    from typing import Any

    from istiwa.app import App

_MAX_CONNECTIONS = const(4)
_NAP_MS = const(30_000)
_LONGEST_DEADLINE_MS = const(1_800_000)  # a session's


class Request:
    """A connection, as plain data: the job `visit` takes it up where it left off."""

    idle = False  # it may be closed to make room for another
    data = b""  # what has come and is not yet used, or is yet to be sent
    size = 0  # how much has been read; then how much more there is of the body, or of the reply
    # None until the request is whole. Then the name of the next job, or what the last one gave.
    result: "Any" = None
    stale = False  # the reply has to wait for a new plan
    keys: "Any" = None  # the settings that it changed, once they are stored
    file: "Any" = None  # the reply's present piece
    stream: "Any"
    address: str
    start: "Any"  # in ticks
    headers: "Any"  # with the request line under b""; None once there is a reply
    left_ms: int
    route: bytes  # such as "GET status"
    at_clock: bool  # it came through the access point
    remarks: "list[Any]"
    source: "Any"  # the rest of the reply
    held: bool  # lwIP may still have some of it


class Service:
    checked = b""  # the hash of the update that may now be installed

    def __init__(self, app: "App") -> None:
        self.app = app
        # In ticks: when each token's session ends, for 0 and 1 when `sign_in` takes guesses, and
        # for 2 when `visit` may send again.
        self.deadlines: dict[bytes | int, Any] = {}
        self.guesses = [0, 0]
        self.idle_ms = _LONGEST_DEADLINE_MS  # since the last request, in whole naps
        self.waiting: list[Request] = []
        self.sender: Request | None = None  # whose turn it is to reply
        self.wake = jobs.Event()

    def accept(self, stream: "Any", address: "Any") -> None:
        try:
            stream.setblocking(False)
            for request in self.waiting:
                if request.idle and len(self.waiting) == _MAX_CONNECTIONS:
                    self.close(request)
            if len(self.waiting) < _MAX_CONNECTIONS:
                request = Request()
                request.stream, request.address = stream, address[0]
                request.start, request.headers = time.ticks_ms(), {}
                self.waiting.append(request)
                stream = None
                return self.wake.set()
            for _ in range(4):  # closing on unread data would reset away the refusal
                stream.read(256)
            stream.write(b"HTTP/1.0 503 Busy\r\nContent-Length: 0\r\nRetry-After: 1\r\n\r\n")
        finally:
            if stream:
                stream.close()

    def close(self, request: Request) -> None:
        self.waiting.remove(request)
        request.stream.close()
        if request.file:
            request.file.close()

    async def serve(self) -> None:
        """One job is in RAM at a time. If `visit` finds no room, the supervisor tries again."""
        first = True
        while True:
            while not (self.waiting or await jobs.nap(self.wake, _NAP_MS)):
                if self.idle_ms < _LONGEST_DEADLINE_MS:
                    self.idle_ms += _NAP_MS
                else:
                    self.deadlines.clear()  # or wrapping ticks would revive them
            self.idle_ms = 0
            async with jobs.turn:
                if first:
                    first = False
                    await jobs.run("naming", True)
                request = await jobs.run("web.visit", self)
            while request and type(request.result) is str:
                try:
                    if request.stale and request.result == "web.remarking":
                        request.stale = not await self.app.replan()
                    async with jobs.turn:
                        request.result = await jobs.run(request.result, self, request)
                except Exception as error:
                    request.result = error


async def run(app: "App") -> None:
    server = socket.socket()
    try:
        server.setblocking(False)
        server.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
        server.bind(socket.getaddrinfo("0.0.0.0", 80)[0][-1])
        server.listen(_MAX_CONNECTIONS)
        while True:
            await jobs.readable(server)
            try:
                app.web.accept(*server.accept())
            except OSError:
                pass  # the client has gone
            except MemoryError as error:
                app.log.failed("web", error)
    finally:
        server.close()

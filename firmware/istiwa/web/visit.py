"""A job that lasts while phones keep coming: HTTP, within the limits in docs/http-api.md.

It is all of the web that stays in RAM beside a large job, so what a request means is left to the
job `routes`. A route's job gives a dict, or a reply as (status, headers, source).
"""

import asyncio
import io
import json
import os
import time

from istiwa import const, jobs

if False:  # types only
    from collections.abc import Iterable
    from typing import Any

    from istiwa.web.service import Service

_MAX_CONNECTIONS = const(4)
_TICK_MS = const(250)
_GIVES_WAY_MS = const(2500)  # of its 3 s for a request, or less, left
_WARM_MS = const(60_000)
_LINGER_MS = const(1000)
_LWIP_ABORT_MS = const(10_000)  # extmod/modlwip.c frees a closed socket's data after this
_MAX_HEAD_BYTES = const(2048)
_MAX_LINE_BYTES = const(256)
_MAX_BODY_BYTES = const(98304)
_SHORT_BODY_BYTES = const(1024)
_HEAD_MS = const(3000)
_REPLY_MS = const(15_000)
_NO_LIMIT_MS = const(600_000)  # the clock's own work is not the client's time
_SEGMENT_BYTES = const(800)
_PIECE_BYTES = const(320)  # of a reply, where a block that fits a worn heap matters more
_HEADERS = const(b" host origin authorization content-length content-type if-match ")
_HEAD = const(
    b"HTTP/1.0 %d %s\r\nContent-Length: %d\r\nCache-Control: no-store\r\n"
    b"X-Frame-Options: DENY\r\nX-Content-Type-Options: nosniff\r\n%s\r\n"
)
JSON = b"Content-Type: application/json\r\n"

_requests: "list[Request]" = []


class Request:
    # Whose turn it is to reply, or for how many ms it is nobody's.
    sender: "Request | int | None" = None
    left_ms = _HEAD_MS
    busy = False  # between a whole request and the end of its reply
    data = b""  # what has come of the body, which is all of a short one
    size = 0  # of the rest of it
    # What the routes' jobs note down:
    route = b""  # such as "GET status"
    at_clock = False  # it came through the access point
    stale = False  # the reply has to wait for a new plan
    keys: "Any" = ()  # the settings that it changed

    def __init__(self, stream: "Any", blocks: bool) -> None:
        """`blocks` is true of a Pico W: see `send`."""
        self.stream, self.blocks, self.start = stream, blocks, time.ticks_ms()
        self.task: Any = asyncio.current_task()
        self.headers: dict[bytes, bytes] = {}  # with the request line under b""

    async def read(self) -> int:
        """The status of a refusal, or 0."""
        left, data, headers = _MAX_HEAD_BYTES, b"", self.headers
        while True:
            end = data.find(b"\n") + 1
            line = data[:end] if end else data
            name, _, value = line.partition(b":") if headers else (b"", b"", line)
            name = name.lower()
            wanted = not headers or b" " + name + b" " in _HEADERS
            if end:
                data = data[end:]
                if not line.strip():
                    break
                if wanted:
                    headers[name] = value.strip()
                await asyncio.sleep_ms(0)  # a head of many short lines must not hold the loop
                continue
            if len(data) > _MAX_LINE_BYTES:
                if wanted:
                    return 400
                data = b"-:"  # short pieces fit a worn heap
            if not left:
                return 431
            if not (line := await self.stream.read(min(left, 256))):
                return 400
            left -= len(line)
            data += line
        line, value = headers.get(b"", b""), headers.get(b"content-length", b"0")
        if len(line.split()) != 3 or b" HTTP/" not in line or not value.isdigit():
            return 400
        size = int(value)
        if size > _MAX_BODY_BYTES:
            return 413
        while len(data) < size <= _SHORT_BODY_BYTES:
            if not (line := await self.stream.read(size - len(data))):
                return 400
            data += line
        self.data = data[:size]
        self.size, self.busy, self.left_ms = size - len(self.data), True, _NO_LIMIT_MS
        return 0

    async def send(
        self, status: int, headers: bytes = b"", source: "Iterable[Any]" = (), size: int = 0
    ) -> None:
        """`source` has bytes, and paths of files. Give its `size` if it can be read only once."""
        self.left_ms, self.data = _REPLY_MS + size, b""
        for data in () if size else source:
            size += os.stat(data)[6] if type(data) is str else len(data)
        head = _HEAD % (status, b"OK" if status < 400 else b"Refused", size, headers)
        size += len(head)
        at = _SEGMENT_BYTES if self.blocks else _PIECE_BYTES
        # On a Pico W even a non-blocking send blocks, for up to 10 s, once lwIP has no memory for
        # another segment (extmod/modlwip.c). It has enough for the eight that fill one socket's
        # buffer, if each is whole. So we send whole ones, and one reply at a time.
        if self.blocks or size > _SEGMENT_BYTES:
            while Request.sender:
                await asyncio.sleep_ms(20)
            Request.sender, self.blocks = self, self.blocks and size > _SEGMENT_BYTES
        self.headers.clear()  # which tells that an error can no longer be answered
        buffer, at = memoryview(bytearray(min(size, at))), 0
        for pieces in (head,), source:
            for data in pieces:
                with open(data, "rb") if type(data) is str else io.BytesIO(data) as file:
                    while size and (count := file.readinto(buffer[at : at + size])):
                        at, size = at + count, size - count
                        if at == len(buffer) or not size:
                            self.stream.write(buffer[:at])
                            at = 0
                        await self.stream.drain()


async def _answer(web: "Service", request: Request) -> "Any":
    async with jobs.turn:
        try:
            result = await jobs.run("web.routes", web, request)
            if type(result) is str:
                result = await jobs.run(result, web, request)
        except Exception as error:
            if not request.headers:
                raise
            result = error
        if type(result) is dict:
            return 200, JSON, [json.dumps(result).encode()]
        if result is not None and type(result) is not tuple:
            result = await jobs.run("web.replies", web, request, result)
    if request.stale:
        request.stale = not await web.app.replan()
        async with jobs.turn:
            result[1].extend(await jobs.run("web.remarking", web.app, request.keys))
            result = await jobs.run("web.replies", web, request, result)
    return result


async def _serve(web: "Service", stream: "Any") -> None:
    web.idle_ms = 0
    for other in _requests:
        if len(_requests) >= _MAX_CONNECTIONS and not other.busy and other.left_ms <= _GIVES_WAY_MS:
            _requests.remove(other)
            other.task.cancel()
    request = None
    try:
        if len(_requests) >= _MAX_CONNECTIONS:
            for _ in range(4):  # closing on unread data would reset away the refusal
                stream.s.read(256)
            stream.write(b"HTTP/1.0 503 Busy\r\nContent-Length: 0\r\nRetry-After: 1\r\n\r\n")
            return
        request = Request(stream, web.app.board.port == "rp2")
        _requests.append(request)
        status = await request.read()
        try:
            result = (status,) if status else await _answer(web, request)
        except MemoryError as error:
            web.app.log.failed("web", error)
            result = request.headers and (503,)
        if result:
            await request.send(*result)
        # The client is to close first: closing on unread data would reset away our reply.
        request.left_ms, request.busy = _LINGER_MS, Request.sender is request
        while await stream.read(256):
            pass
        if request.busy:
            Request.sender = None
    except OSError:
        pass  # the client has gone
    except MemoryError as error:
        web.app.log.failed("web", error)
    finally:
        if request in _requests:
            _requests.remove(request)
        if request and Request.sender is request:
            Request.sender = _LWIP_ABORT_MS * request.blocks


async def run(web: "Service") -> None:
    web.serve, web.idle_ms = _serve, 0
    try:
        while _requests or web.idle_ms < _WARM_MS:
            for key, deadline in list(web.deadlines.items()):
                if time.ticks_diff(deadline, time.ticks_ms()) <= 0:
                    del web.deadlines[key]
            await asyncio.sleep_ms(_TICK_MS)
            web.idle_ms += _TICK_MS
            if type(Request.sender) is int:
                Request.sender = max(0, Request.sender - _TICK_MS)
            for request in _requests:
                request.left_ms -= _TICK_MS
                if request.left_ms < 0:
                    request.task.cancel()
    finally:
        web.serve = None

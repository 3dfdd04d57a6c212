"""One HTTP request and its reply, within the limits in docs/http-api.md."""

import asyncio

from istiwa import const

if False:  # types only
    from collections.abc import Iterable
    from typing import Any

_MAX_HEAD_BYTES = const(2048)
_MAX_LINE_BYTES = const(256)
_MAX_BODY_BYTES = const(16384)
_SHORT_BODY_BYTES = const(1024)
_HEAD_MS = const(3000)
_REPLY_MS = const(15_000)
_NO_LIMIT_MS = const(600_000)  # the clock's own work is not the client's time
_SEGMENT_BYTES = const(800)
_HEADERS = const(b" host origin authorization content-length content-type if-match ")
_HEAD = const(
    b"HTTP/1.0 %d %s\r\nContent-Length: %d\r\nCache-Control: no-store\r\n"
    b"X-Frame-Options: DENY\r\nX-Content-Type-Options: nosniff\r\n%s\r\n"
)


class Request:
    # Whose turn it is to reply, or for how many ms it is nobody's.
    sender: "Request | int | None" = None

    def __init__(self, stream: "Any", blocks: bool) -> None:
        """`blocks` is true of a Pico W: see `reply`."""
        self.stream, self.blocks = stream, blocks
        self.task: Any = asyncio.current_task()
        self.left_ms = _HEAD_MS
        self.busy = False  # between a whole request and the end of its reply
        self.headers: dict[bytes, bytes] = {}  # with the request line under b""
        self.data = b""  # what has come of the body, which is all of a short one
        self.size = 0  # of the rest of it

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

    async def reply(
        self, status: int, headers: bytes = b"", source: "Iterable[bytes]" = (), size: int = -1
    ) -> None:
        """`size` is that of `source`, unless that can be gone through twice."""
        size = sum(map(len, source)) if size < 0 else size
        head = _HEAD % (status, b"OK" if status < 400 else b"Refused", size, headers)
        size += len(head)
        self.left_ms = _REPLY_MS
        # On a Pico W even a non-blocking send blocks, for up to 10 s, once lwIP has no memory for
        # another segment (extmod/modlwip.c). It has enough for the eight that fill one socket's
        # buffer, if each is whole. So we send whole ones, and one reply at a time.
        if self.blocks or size > _SEGMENT_BYTES:
            while Request.sender:
                await asyncio.sleep_ms(20)
            Request.sender, self.blocks = self, self.blocks and size > _SEGMENT_BYTES
        self.data = b""
        self.headers.clear()  # which tells that an error can no longer be answered
        buffer, at = memoryview(bytearray(min(size, _SEGMENT_BYTES))), 0
        for pieces in (head,), source:
            for data in pieces:
                while data:
                    count = min(len(data), len(buffer) - at)
                    buffer[at : at + count], data = data[:count], data[count:]
                    at, size = at + count, size - count
                    if at == len(buffer) or not size:
                        self.stream.write(buffer[:at])
                        at = 0
                    await self.stream.drain()

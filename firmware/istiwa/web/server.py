"""Hard limits around Microdot, which by itself reads any header and waits for ever."""

import asyncio

from micropython import const

from istiwa.web.modules import for_visit

if False:  # types only
    from typing import Any

    from istiwa.web.service import WebService

MAX_CONNECTIONS = const(4)
_MAX_HEAD_BYTES = const(2048)
_LINE_BYTES = const(256)  # a longer line is not gathered: short pieces fit a worn heap
_HEAD_MS = const(3000)
_EXCHANGE_MS = const(15_000)  # for the body and the reply together
_GRACE_MS = const(500)  # a connection that is not busy after this gives way to a new one
_WARM_MS = const(60_000)  # the code stays loaded this long after the last connection
_LINGER_MS = const(1000)
_SMALL_BYTES = const(800)  # one segment, which any client's window takes unread
_LWIP_ABORT_MS = const(10_000)  # extmod/modlwip.c frees a closed socket's data after this
_KEPT_HEADERS = (b"host", b"origin", b"authorization", b"content-length", b"content-type")
_SINK = bytearray(256)  # for what is read only to be dropped


def _is_kept(line: bytes) -> bool:
    return line[: line.find(b":")].lower() in _KEPT_HEADERS


def _refusal(status: int) -> bytes:
    return b"HTTP/1.0 %d Refused\r\nContent-Length: 0\r\nRetry-After: 1\r\n\r\n" % status


class _Connection:
    """The stream that Microdot reads and writes."""

    def __init__(self, stream: "Any") -> None:
        self.stream = stream
        self.task: "Any" = asyncio.current_task()
        self.left_ms = _HEAD_MS
        self.busy = False  # between a whole request and the end of its reply
        self._started = False
        self.room = _MAX_HEAD_BYTES
        self._unread = self._unsent = b""

    async def readline(self) -> bytes:
        while True:
            end = self._unread.find(b"\n") + 1
            if end:
                line, self._unread = self._unread[:end], self._unread[end:]
                first, self._started = not self._started, True
                await asyncio.sleep(0)  # a head of many short lines must not hold the loop
                if first or end <= 2 or _is_kept(line):
                    return line
            else:
                if len(self._unread) > _LINE_BYTES:
                    if not self._started or _is_kept(self._unread):
                        raise ValueError
                    self._unread = b"skipped:"
                data = await self.stream.read(min(self.room, 256)) if self.room else b""
                if not data:
                    raise ValueError
                self.room -= len(data)
                self._unread += data

    async def readexactly(self, size: int) -> bytearray:
        if size < 0:
            raise ValueError
        body = bytearray(size)
        filled = min(size, len(self._unread))
        body[:filled], self._unread = self._unread[:filled], self._unread[filled:]
        while filled < size:
            count = await self.stream.readinto(memoryview(body)[filled:])
            if count == 0:
                raise ValueError
            filled += count or 0
        return body

    async def awrite(self, data: bytes) -> None:
        # Microdot writes each header apart; one segment is kinder to lwIP.
        if len(self._unsent) + len(data) > _SMALL_BYTES:
            await self.flush()
            view = memoryview(data)
            for start in range(0, len(data), _SMALL_BYTES):
                await self.stream.awrite(view[start : start + _SMALL_BYTES])
        else:
            self._unsent += data

    async def flush(self) -> None:
        data, self._unsent = self._unsent, b""
        if data:
            await self.stream.awrite(data)

    async def finish(self) -> None:
        """Let the client close first: closing on unread data would reset away our reply."""
        await self.flush()
        self.left_ms = _LINGER_MS
        while await self.stream.readinto(_SINK) != 0:
            pass


class Server:
    def __init__(self, web: "WebService", wake: asyncio.Event, send_can_block: bool) -> None:
        self._web = web
        self._wake = wake
        self._send_can_block = send_can_block
        self._connections: "list[_Connection]" = []
        self._sender: "_Connection | None" = None
        self._send_pause_ms = self._warm_ms = 0

    def tick(self, elapsed_ms: int) -> bool:
        """Drop whoever is overdue; True while anything is left to time."""
        self._send_pause_ms = max(0, self._send_pause_ms - elapsed_ms)
        for connection in self._connections:
            connection.left_ms -= elapsed_ms
            if connection.left_ms < 0:
                connection.task.cancel()
        self._warm_ms = max(0, self._warm_ms - elapsed_ms)
        return self._warm_ms > 0

    def drop_all(self) -> None:
        for connection in self._connections:
            connection.task.cancel()

    async def serve(self, stream: "Any", _: object) -> None:
        connection = _Connection(stream)
        try:
            if self._make_room():
                self._connections.append(connection)
                self._warm_ms = _WARM_MS
                self._wake.set()
                await self._exchange(connection)
            else:
                for _ in range(4):  # closing on unread data would reset away the refusal
                    stream.s.readinto(_SINK)
                stream.write(_refusal(503))
        except OSError:
            pass  # the client has gone
        except MemoryError:
            self._web.app.log.add("error", "web: out of memory")
        finally:
            if connection in self._connections:
                self._connections.remove(connection)
            if self._sender is connection:
                self._sender = None
                self._send_pause_ms = _LWIP_ABORT_MS * self._send_can_block
            await stream.wait_closed()

    def _make_room(self) -> bool:
        if len(self._connections) < MAX_CONNECTIONS:
            return True
        for connection in self._connections:
            if not connection.busy and connection.left_ms <= _HEAD_MS - _GRACE_MS:
                self._connections.remove(connection)
                connection.task.cancel()
                return True
        return False

    async def _exchange(self, connection: _Connection) -> None:
        peer = connection.stream.get_extra_info("peername")[0]
        await for_visit.add("microdot", ".web.values", ".web.sign_in", ".web.api")
        from istiwa.web import api

        try:
            request = await api.read_request(connection, peer)
        except (ValueError, IndexError):
            request = None
        if not request:
            await connection.awrite(_refusal(400 if connection.room else 431))
            return await connection.finish()
        connection.left_ms = _EXCHANGE_MS
        connection.busy = True
        response = await api.respond(self._web, request)
        if not isinstance(response.body, bytes) or len(response.body) > _SMALL_BYTES:
            # On the Pico W even a non-blocking send blocks, for up to 10 s, when lwIP's 8000 bytes
            # are all unacknowledged, and one socket can hold 6400. So long replies take turns.
            while self._sender or self._send_pause_ms:
                await asyncio.sleep_ms(50)
            self._sender = connection
        await response.write(connection)
        connection.busy = self._sender is connection
        await connection.finish()
        if self._sender is connection:
            self._sender = None

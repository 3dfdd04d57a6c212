"""A job that lasts while phones keep coming: it admits their connections, and times them."""

import asyncio
import time

from istiwa import const
from istiwa.web.request import Request
from istiwa.web.routes import respond

if False:  # types only
    from typing import Any

    from istiwa.web.service import Service

_MAX_CONNECTIONS = const(4)
_TICK_MS = const(250)
_GIVES_WAY_MS = const(2500)  # of its 3 s for a request, or less, left
_WARM_MS = const(60_000)
_LINGER_MS = const(1000)
_LWIP_ABORT_MS = const(10_000)  # extmod/modlwip.c frees a closed socket's data after this

_requests: list[Request] = []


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
        await respond(web, request)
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

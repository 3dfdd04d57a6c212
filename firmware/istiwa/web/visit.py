"""A job: HTTP, within the limits in docs/http-api.md. What a request means is left to `routes`.

It reads and writes as far as each socket allows, and leaves the heap whenever a route has a job of
its own. That gives a dict, a reply as (status, headers, source), or something for `replies`.
A source has bytes, and paths of files; one that can be read only once is followed by its size.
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

    from istiwa.web.service import Request, Service

_TICK_MS = const(10)
_WARM_MS = const(1500)  # the page's next request is seldom later
_GIVES_WAY_MS = const(500)
_LINGER_MS = const(1000)
_LWIP_ABORT_MS = const(10_000)  # extmod/modlwip.c frees a closed socket's data after this
_LWIP_FREE = const(2)  # among the deadlines
_MAX_HEAD_BYTES = const(2048)
_MAX_LINE_BYTES = const(256)
_MAX_BODY_BYTES = const(98304)
_MAX_UPDATE_BYTES = const(1_048_576)
_SHORT_BODY_BYTES = const(1024)
_HEAD_MS = const(3000)
_REPLY_MS = const(15_000)
_SEGMENT_BYTES = const(800)
_PIECE_BYTES = const(320)  # of a reply, where a block that fits a worn heap matters more
_HEADERS = const(
    b" host origin authorization content-length content-type if-match transfer-encoding "
)
_HEAD = const(
    b"HTTP/1.0 %d %s\r\nContent-Length: %d\r\nCache-Control: no-store\r\n"
    b"X-Frame-Options: DENY\r\nX-Content-Type-Options: nosniff\r\n%s\r\n"
)


async def _read(request: "Request") -> "int | None":
    """0 once the request is whole, or the status of a refusal. None if there is more to come."""
    headers = request.headers
    while True:
        data = request.data
        if None in headers:  # the head has ended, and this is the body's length
            size = headers[None] - len(data)
            if size <= 0 or headers[None] > _SHORT_BODY_BYTES:
                request.data, request.size = data[: headers[None]], max(size, 0)
                return 0
        else:
            end = data.find(b"\n") + 1
            line = data[:end] if end else data
            name, _, value = line.partition(b":") if headers else (b"", b"", line)
            name = name.lower()
            wanted = not headers or b" " + name + b" " in _HEADERS
            if end:
                if line in b"\r\n":
                    line, value = headers.get(b"", b""), headers.get(b"content-length", b"0")
                    if len(line.split()) != 3 or line[-9:-1] != b" HTTP/1." or not value.isdigit():
                        return 400
                    if b"transfer-encoding" in headers:  # or its body would be taken for {}
                        return 411
                    headers[None] = int(value)
                    update = line.startswith(b"POST /api/update/")
                    if headers[None] > (_MAX_UPDATE_BYTES if update else _MAX_BODY_BYTES):
                        return 413
                elif wanted and headers.setdefault(name, value.strip()) != value.strip():
                    return 400
                request.data = data[end:]
                await asyncio.sleep_ms(0)  # a head of many short lines must not hold the loop
                continue
            if len(data) > _MAX_LINE_BYTES:
                if wanted:
                    return 400
                request.data = b"-:"  # short pieces fit a worn heap
            if not (size := min(_MAX_HEAD_BYTES - request.size, 256)):
                return 431
        if not (data := request.stream.read(size)):
            return data if data is None else 400
        request.size += len(data)
        request.data += data


def reply(
    request: "Request",
    status: int,
    headers: bytes = b"",
    source: "Iterable[Any]" = (),
    size: int = 0,
) -> None:
    request.left_ms = _REPLY_MS + size
    for data in () if size else source:
        size += os.stat(data)[6] if type(data) is str else len(data)
    if size and b"Content-Type" not in headers:
        headers = b"Content-Type: application/json\r\n" + headers
    request.data = _HEAD % (status, b"OK" if status < 400 else b"Refused", size, headers)
    request.source, request.file, request.size = iter(source), io.BytesIO(), size
    request.headers, request.result = None, status


async def _answer(web: "Service", request: "Request") -> None:
    result = request.result
    try:
        if result is None:
            try:
                result = await jobs.run("web.routes", web, request)
            except Exception as error:
                result = error
            if type(result) is str:
                request.result = result
                return
        if type(result) is dict:
            result = 200, b"", [json.dumps(result).encode()]
        elif type(result) is not tuple:
            result = await jobs.run("web.replies", web, request, result)
        reply(request, *result)
    except MemoryError as error:
        request.result = request.remarks = result = None  # type: ignore[assignment]
        web.app.log.failed("web", error)
        reply(request, *((503,) if request.keys is None else (200, b"", [b"{}"])))


async def _write(web: "Service", request: "Request") -> None:
    # On a Pico W even a non-blocking send blocks, for up to 10 s, once lwIP has no memory for
    # another segment (extmod/modlwip.c). It has enough for the eight that fill one socket's
    # buffer, if each is whole. So we send whole ones, and one reply at a time.
    blocks, long = web.app.board.port == "rp2", len(request.data) + request.size > _SEGMENT_BYTES
    if (blocks or long) and web.sender is not request:
        if web.sender in web.waiting or _LWIP_FREE in web.deadlines:
            return
        web.sender, request.held = request, blocks and long
    while request.data or request.size:
        size = min(request.size, (_SEGMENT_BYTES if blocks else _PIECE_BYTES) - len(request.data))
        if size <= 0:
            if not (size := request.stream.write(request.data)):
                return
            request.data = request.data[size:]
        elif data := request.file.read(size):
            request.data += data
            request.size -= len(data)
            continue
        else:
            request.file.close()
            data = next(request.source)
            request.file = open(data, "rb") if type(data) is str else io.BytesIO(data)
        await asyncio.sleep_ms(0)
    request.source, request.left_ms = None, _LINGER_MS


async def run(web: "Service", wanted: "Request | None" = None) -> "Request | None":
    """Gives a request that has a job to run. With `wanted`, it only sends, until that is sent."""
    idle_ms, now = 0, time.ticks_ms()
    while idle_ms < _WARM_MS:
        span_ms, now = time.ticks_diff(time.ticks_ms(), now), time.ticks_ms()
        idle_ms = 0 if web.waiting else idle_ms + span_ms
        for key, deadline in list(web.deadlines.items()):
            if time.ticks_diff(deadline, now) <= 0:
                del web.deadlines[key]
        for request in web.waiting[:]:
            if request not in web.waiting or (
                wanted and request.headers is not None and request is not wanted
            ):
                continue
            try:
                request.idle = False
                if request.result is None:
                    if (status := await _read(request)) is None:
                        age_ms = time.ticks_diff(now, request.start)
                        request.idle = age_ms >= _GIVES_WAY_MS
                        if age_ms < _HEAD_MS:
                            continue
                        raise OSError
                    if status:
                        reply(request, status)
                if request.headers is not None:
                    await _answer(web, request)
                    if request.headers:
                        web.waiting.remove(request)
                        web.waiting.insert(0, request)  # no other may save before it is answered
                        return request
                if request.source:
                    await _write(web, request)
                # The client is to close first: closing on unread data would reset away our reply.
                if not request.source:
                    request.idle = web.sender is not request
                    for _ in range(8):
                        if not (data := request.stream.read(256)):
                            break
                    if data == b"":
                        request.held = request.left_ms = False
                request.left_ms -= span_ms
                if request.left_ms > 0:
                    continue
            except OSError:
                pass  # the client has gone
            except Exception as error:
                web.app.log.failed("web", error)
            web.close(request)
            if web.sender is request:
                web.sender = None
                if request.held:
                    web.deadlines[_LWIP_FREE] = time.ticks_add(now, _LWIP_ABORT_MS)
        if (wanted not in web.waiting or not wanted.source) if wanted else jobs.turn.waiting.peek():  # type: ignore[attr-defined]
            break
        await asyncio.sleep_ms(_TICK_MS)
    return None

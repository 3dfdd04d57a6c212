"""A job: a request's body as a dict. A long one goes through the flash."""

import asyncio
import os

from istiwa import BadInput, const, jobs
from istiwa.settings.parsing import parser
from istiwa.web.values import revision, utc_ms

if False:  # types only
    from typing import Any

    from istiwa.web.service import Request, Service

_DRAFT = const("~s-request")
_BODY_MS = const(15_000)
_TICK_MS = const(10)
_PIECE_BYTES = const(48)
_HALF_BLOCK_BYTES = const(2048)
_VALUES_BYTES = const(11000)


async def _parse(web: "Service", request: "Request", write: "Any", *args: "Any") -> None:
    feed = parser(write, *args)
    next(feed)
    data, request.data = request.data or b"{}" * (not request.size), b""
    for at in range(0, len(data), _PIECE_BYTES):
        feed.send(data[at : at + _PIECE_BYTES])
        await asyncio.sleep_ms(0)
    left_ms = _BODY_MS
    while request.size:
        try:
            data = request.stream.read(min(request.size, _PIECE_BYTES))
        except OSError:
            data = b""
        if data:
            request.size -= len(data)
            left_ms = min(_BODY_MS, left_ms + len(data))  # 1 KB a second will do
            feed.send(data)
        elif data is None and left_ms > 0:
            left_ms -= _TICK_MS
        else:
            if data is None:
                web.close(request)
            raise BadInput("the body is cut short", args[0])
        await asyncio.sleep_ms(0 if data else _TICK_MS)
    feed.send(b"")


async def run(web: "Service", request: "Request") -> "Any":
    """A preview's changes are lifted out, and its time is in seconds since 2000."""
    value, preview = request.headers[b"if-match"], request.route == b"POST preview"
    if value != b"*" and revision(web.app) not in value:
        raise BadInput("the settings have changed since they were read", "stale")
    args = (
        "bad_file" if request.route == b"POST restore" else "bad_request",
        b'"changes":' * preview,
    )
    source: Any = []
    if request.size:
        source = _DRAFT
        try:
            # It can't be read twice, so room is made first: for it, and for its checked lists.
            if os.statvfs("")[3] <= (request.size + len(request.data)) // _HALF_BLOCK_BYTES:
                await jobs.run("store.spare", web.app.log)
            with open(_DRAFT, "wb") as file:
                await _parse(web, request, file.write, *args)
        except OSError as error:
            raise BadInput("the flash could not take the request: " + repr(error), "storage")
    else:
        await _parse(web, request, source.append, *args)
    values = await jobs.run("settings.lines", source, _VALUES_BYTES)
    if preview:
        if "changes" in values:
            raise BadInput("changes must be named values in { }", "type", "changes")
        values["unix_ms"] = utc_ms(values) // 1000
    return values

"""A job: a request's body as a dict. A long one goes through the flash."""

import asyncio

from istiwa import BadInput, const, jobs
from istiwa.settings.lines import gather
from istiwa.settings.parsing import parser
from istiwa.web.replies import revision, utc_ms

if False:  # types only
    from typing import Any

    from istiwa.web.service import Service
    from istiwa.web.visit import Request

_DRAFT = const("~s-request")
_BODY_MS = const(15_000)
_PIECE_BYTES = const(48)
_VALUES_BYTES = const(11000)


async def _parse(request: "Request", write: "Any", *args: "Any") -> None:
    feed = parser(write, *args)
    next(feed)
    data, request.data = request.data or b"{}" * (not request.size), b""
    for at in range(0, len(data), _PIECE_BYTES):
        feed.send(data[at : at + _PIECE_BYTES])
        await asyncio.sleep_ms(0)
    left_ms, request.left_ms = request.left_ms, _BODY_MS
    while request.size:
        try:
            data = await request.stream.read(min(request.size, _PIECE_BYTES))
        except OSError:
            data = b""
        if not data:
            raise BadInput("the body is cut short", args[0])
        request.size -= len(data)
        request.left_ms = min(_BODY_MS, request.left_ms + len(data))  # 1 KB a second will do
        feed.send(data)
    request.left_ms = left_ms
    feed.send(b"")


async def run(web: "Service", request: "Request") -> "Any":
    """A preview's changes are lifted out, and its time is in seconds since 2000."""
    value, preview = request.headers.get(b"if-match", b"*"), request.route == b"POST preview"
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
            with open(_DRAFT, "wb") as file:
                await _parse(request, file.write, *args)
        except OSError as error:
            raise BadInput("the flash could not take the request: " + repr(error), "storage")
    else:
        await _parse(request, source.append, *args)
    values = await jobs.paced(gather(source, _VALUES_BYTES))
    if preview:
        if "changes" in values:
            raise BadInput("changes must be named values in { }", "type", "changes")
        values["unix_ms"] = utc_ms(values) // 1000
    return values

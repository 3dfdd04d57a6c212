"""A job: the routes that install an update, and that go back to the release before."""

import asyncio

from istiwa import BadInput, const, jobs
from istiwa.store import slots
from istiwa.store.files import read

if False:  # types only
    from istiwa.web.service import Request, Service

_BODY_MS = const(15_000)
_TICK_MS = const(10)


async def _take(request: "Request", size: int) -> bytes:
    """The body's next bytes; fewer at its end, or if the phone has gone."""
    data = request.data
    while len(data) < size and request.size:
        try:
            piece = request.stream.read(min(request.size, size - len(data)))
        except OSError:
            piece = b""
        if piece:
            request.size -= len(piece)
            request.left_ms = min(_BODY_MS, request.left_ms + len(piece))  # 1 KB a second will do
            data += piece
        elif piece is None and request.left_ms > 0:
            request.left_ms -= _TICK_MS
        else:
            request.size = 0
        await asyncio.sleep_ms(0 if piece else _TICK_MS)
    request.data = data[size:]
    return data[:size]


async def _act(web: "Service", request: "Request", action: bytes) -> None:
    name, other, state = slots.state()
    trial = state[1:].isdigit()
    if action == b"seen":
        if state == name + b"!":
            slots.write(name)
        return
    if action not in b"check install back".split():
        raise BadInput("no such route", "not_found")
    if state[:1] != name or (trial and action != b"back"):
        raise BadInput("wait until the last update has started and proved itself", "update_busy")
    if action == b"back":
        if not slots.version():
            raise BadInput("the clock holds no other release", "update_no_other")
    else:
        if not read(slots.KEY):
            text = "this clock has no key for updates: give it one by `istiwa deploy --key KEY`"
            raise BadInput(text, "update_no_key")
        await jobs.run("web.update_file", web, request, _take, action == b"install")
        if action == b"check":
            return
    slots.write(other if trial else other + b"0")
    web.app.log.add("update", action.decode() + " " + slots.version())
    web.app.supervisor.spawn("update", jobs.run, "hardware.restart", web.app)


async def run(web: "Service", request: "Request") -> object:
    if request.route != b"GET update":
        request.left_ms = _BODY_MS
        try:
            await _act(web, request, request.route[len(b"POST update/") :])
        except OSError as error:
            raise BadInput("the flash could not take the update: " + repr(error), "update_written")
        finally:
            while await _take(request, 256):
                pass  # a browser reads no reply until it has sent all
    return {"state": slots.report(), "other": slots.version(), "has_key": bool(read(slots.KEY))}

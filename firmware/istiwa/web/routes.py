"""The checks that every request passes, and the job that each route is. See docs/http-api.md."""

import json
import time
from binascii import b2a_base64

from istiwa import VERSION, BadInput, const, jobs

if False:  # types only
    from typing import Any

    from istiwa.web.request import Request
    from istiwa.web.service import Service

_SESSION_MS = const(1_800_000)
JSON = b"Content-Type: application/json\r\n"
_STATUSES = const(
    b" login 401 foreign 403 wrong_password 403 wrong_code 403 button 403 not_found 404"
    b" sound_none 409 sound_missing 409 sound_no_card 409 sound_no_track 409 sound_busy 409"
    b" stale 412 wait 429"
)


def describe(error: BadInput) -> "dict[str, Any]":
    return {
        "error": error.code,
        "field": error.field,
        "values": error.values,
        "message": str(error),
    }


async def _answer(web: "Service", request: "Request") -> "Any":
    """The reply as a dict, unless it has been sent."""
    app, headers, now = web.app, request.headers, time.ticks_ms()
    hotspot = app.wifi and app.wifi.hotspot
    method, path, _ = headers[b""].split()
    if method != b"GET" and method != b"POST":
        return await request.reply(405, b"Allow: GET, POST\r\n")
    # Any site can point its own name at the clock (DNS rebinding), but no site owns a number.
    host = headers.get(b"host", b"")
    name = host.split(b":")[0]
    if name != b"localhost" and not name.replace(b".", b"").isdigit():
        path = b""
    path = path.split(b"?")[0]
    if not path.startswith(b"/api/"):
        return await jobs.run("web.page", request, path, hotspot)
    # Another site can send JSON only after a preflight, which is never granted.
    if headers.get(b"origin", b"http://" + host) != b"http://" + host:
        raise BadInput("requests from other sites are refused", "foreign")
    if method == b"POST" and not headers.get(b"content-type", b"").startswith(b"application/json"):
        raise BadInput("the Content-Type must be application/json", "foreign")
    route, claimed = method + b" " + path[5:], "web" in app.state.values
    at_clock = bool(hotspot and hotspot.carries(request.stream.get_extra_info("peername")[0]))
    if path == b"/api/hello":
        return {
            "version": VERSION,
            "language": app.config["language"],
            "claimed": claimed,
            "setup": bool(hotspot),
            "at_clock": at_clock,
        }
    if route == b"POST login" or route == b"POST password":
        return await jobs.run("web.sign_in", web, request, route == b"POST password", at_clock)
    token = headers.get(b"authorization", b"")[len(b"Bearer ") :]
    if not claimed or token not in web.deadlines:
        raise BadInput("log in first", "login")
    web.deadlines[token] = time.ticks_add(now, _SESSION_MS)
    if hotspot and at_clock:
        hotspot.note_use()
    if route == b"POST logout":
        del web.deadlines[token]
        return {}
    if route == b"GET panel":
        panel = app.board.panel
        return {
            "width": panel.width,
            "height": panel.height,
            "pixels": b2a_base64(panel.buffer).decode().strip(),
            "phase": app.view.phase,
        }
    if route == b"GET status":
        return await jobs.run("web.status", app)
    async with jobs.turn:
        if route == b"GET settings":
            return await jobs.run("web.backup", app, request)
        if route == b"POST preview":
            return await jobs.run("web.preview", app, request)
        if route != b"POST settings" and route != b"POST restore":
            return await jobs.run("web.actions", app, request, route, now)
        stale, *rest = await jobs.run("web.saving", app, request, route == b"POST restore")
    return await jobs.run("web.saved", app, request, await app.replan() if stale else None, *rest)


async def respond(web: "Service", request: "Request") -> None:
    result = None
    status = await request.read()
    try:
        if not status:
            result = await _answer(web, request)
            status = 0 if result is None else 200
    except BadInput as error:
        result = describe(error)
        status = int(_STATUSES.partition(b" %s " % error.code.encode())[2][:3] or b"400")
    except Exception as error:
        if not request.headers:
            raise  # in mid reply
        web.app.log.failed("web", error)
        status = 503 if type(error) is MemoryError else 500
    if result is not None:
        await request.reply(status, JSON, [json.dumps(result).encode()])
    elif status:
        await request.reply(status)

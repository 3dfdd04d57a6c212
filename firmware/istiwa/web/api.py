"""The routes, and the checks that every request passes. docs/http-api.md describes them."""

import os
import sys

from microdot import Request, Response

from istiwa import VERSION, BadInput, asset, const
from istiwa.web.modules import for_step, for_visit, turn
from istiwa.web.sign_in import sign_in
from istiwa.web.values import describe, parse_object

if False:  # types only
    from typing import Any

    from istiwa.web.service import WebService

_MAX_BODY_BYTES = const(16384)
_MAX_STRANGER_BODY_BYTES = const(1024)  # a longer body is read only from a signed-in client
_CHANGES = ("POST settings", "POST restore", "POST preview")
_STATUS = {"login": 401, "wait": 429, "not_found": 404}
_FORBIDDEN = ("wrong_password", "wrong_code", "button", "foreign")
_HEADERS = {
    "Cache-Control": "no-store",
    "X-Frame-Options": "DENY",
    "X-Content-Type-Options": "nosniff",
}


def _is_ours(host: str) -> bool:
    """Any site can point its own name at the clock (DNS rebinding), but no site owns a number."""
    name = host.split(":")[0]
    return name == "localhost" or name.replace(".", "").isdigit()


async def _read_object(request: "Any", is_backup: bool) -> "dict[str, Any]":
    if request.content_length == len(request.body) and not is_backup:
        return parse_object(request.body or b"{}")
    await for_step.swap(".web.long_body")
    from istiwa.web.long_body import read_object

    return await read_object(request, "bad_file" if is_backup else "bad_request")


async def _work(web: "WebService", request: "Any", route: str) -> object:
    """Runs a route whose code is in the heap only for this request."""
    given = await _read_object(request, route == "POST restore")
    module = "istiwa.web." + ("changes" if route in _CHANGES else "actions")
    await for_step.swap(module)
    handler = sys.modules[module].ROUTES.get(route)
    if not handler:
        raise BadInput("no such route", "not_found")
    return await handler(web, given) or {}


async def _api(web: "WebService", request: "Any", name: str) -> object:
    headers, hotspot, access = request.headers, web.hotspot, web.access
    ours = "http://" + headers["host"]
    # Another site can send JSON only after a preflight, which is never granted.
    if headers.get("origin", ours) != ours:
        raise BadInput("requests from other sites are refused", "foreign")
    posted = request.method == "POST"
    if posted and not headers.get("content-type", "").startswith("application/json"):
        raise BadInput("the Content-Type must be application/json", "foreign")
    at_clock = bool(hotspot and hotspot.carries(request.client_addr))
    if name == "hello":
        return {
            "version": VERSION,
            "language": web.app.settings["language"],
            "claimed": access.claimed,
            "setup": bool(hotspot),
            "at_clock": at_clock,
        }
    if posted and name in ("login", "password"):
        return await sign_in(web, name, parse_object(request.body), at_clock)
    token = headers.get("authorization", "")[len("Bearer ") :]
    if not access.admits(token):
        raise BadInput("log in first", "login")
    if hotspot and at_clock:
        hotspot.note_use()
    if posted and name == "logout":
        access.end_session(token)
        return {}
    if not posted and name in ("status", "panel"):
        await for_visit.add(".timekeeping.status", ".web.live")
        from istiwa.web import live

        return live.status(web.app) if name == "status" else live.panel(web.app)
    await turn.acquire()
    try:
        return await _work(web, request, request.method + " " + name)
    finally:
        for_step.end()
        turn.release()


async def _answer(web: "WebService", request: "Any") -> Response:
    if request.content_length > _MAX_BODY_BYTES:
        return Response("", 413)
    if request.method not in ("GET", "POST"):
        return Response("", 405, {"Allow": "GET, POST"})
    if not _is_ours(request.headers.get("host", "")):
        # A phone's test for internet lands here, and the redirect opens the page.
        if web.hotspot:
            return Response.redirect("http://" + web.hotspot.address + "/")
        raise BadInput("open the clock by its IP address", "foreign")
    path = request.url.split("?", 1)[0]
    if path.startswith("/api/"):
        result = await _api(web, request, path[len("/api/") :])
        return result if isinstance(result, Response) else Response(result)
    if path != "/":
        raise BadInput("no such page", "not_found")
    page = asset("page.html.gz")
    headers = {"Content-Type": "text/html", "Content-Encoding": "gzip"}
    headers["Content-Length"] = str(os.stat(page)[6])
    return Response(open(page, "rb"), headers=headers)  # Microdot closes it


async def respond(web: "WebService", request: "Any") -> Response:
    try:
        response = await _answer(web, request)
    except BadInput as error:
        status = 403 if error.code in _FORBIDDEN else _STATUS.get(error.code, 400)
        response = Response(describe(error), status)
    except MemoryError:
        web.app.log.add("error", "web: out of memory")
        response = Response("", 503)
    except Exception as error:
        web.app.log.failed("web", error)
        response = Response("", 500)
    for name, value in _HEADERS.items():
        response.headers[name] = value
    return response


async def read_request(stream: object, peer: str) -> "Any":
    """None, ValueError or IndexError for what is not HTTP."""
    return await Request.create(None, stream, stream, peer)


Request.max_body_length = _MAX_STRANGER_BODY_BYTES
Response.send_file_buffer_size = 512

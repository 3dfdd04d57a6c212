"""The routes, and the checks that every request passes. docs/http-api.md describes them."""

import gc
import json
import os

from microdot import Microdot, Request, Response

from istiwa import VERSION, BadInput, asset, const
from istiwa.web.modules import borrow, give_back

if False:  # types only
    from typing import Any

    from istiwa.web.service import WebService

_MAX_BODY_BYTES = const(16384)
_MAX_STRANGER_BODY_BYTES = const(1024)  # a longer body is read only from a signed-in client
_PATH_CHARS = const(24)  # longer than any route; MicroPython's `re` recurses once a character
_STATUS = {"login": 401, "wait": 429, "not_found": 404}
_FORBIDDEN = ("wrong_password", "wrong_code", "button", "foreign")
_HEADERS = {
    "Cache-Control": "no-store",
    "X-Frame-Options": "DENY",
    "X-Content-Type-Options": "nosniff",
}


def describe(error: BadInput) -> object:
    return {
        "error": error.code,
        "field": error.field,
        "values": error.values,
        "message": str(error),
    }


def _is_ours(host: str) -> bool:
    """Any site can point its own name at the clock (DNS rebinding), but no site owns a number."""
    name = host.split(":")[0]
    return name == "localhost" or name.replace(".", "").isdigit()


def _parse_object(body: bytes) -> "dict[str, Any]":
    try:
        values = json.loads(body)
    except ValueError:
        values = None
    if type(values) is not dict:
        raise BadInput("the body must be a JSON object", "bad_request")
    return values


def member(values: "dict[str, Any]", name: str, default: "Any") -> "Any":
    value = values.get(name, default)
    if type(value) is not type(default):
        raise BadInput(f"{name} must be {type(default).__name__}", "type", name)
    return value


async def _read_object(request: "Any", is_backup: bool) -> "dict[str, Any]":
    """Apart from its caller, so that the body is garbage before the work on it begins."""
    body = request.body
    if request.content_length > len(body):
        gc.collect()  # what is parsed then lies together, and leaves room to store it
        try:
            body = await request.sock[0].readexactly(request.content_length)
        except (OSError, ValueError):
            raise BadInput("the body ended early", "bad_request")
    if not is_backup:
        return _parse_object(body or b"{}")
    await borrow(".settings.schema", ".settings.files")
    from istiwa.settings import files

    return files.parse(body)


async def _sign_in(web: "WebService", name: str, given: "dict[str, Any]", at_clock: bool) -> object:
    access = web.access
    claimed = access.claimed
    if claimed:
        await access.check(member(given, "password", ""), at_clock)
    elif name == "login" or not web.hotspot:
        raise BadInput("no password is set: hold the clock's button for 3 s to set one", "button")
    elif not at_clock:
        await access.check(member(given, "code", ""), False, web.hotspot.password)
    if name == "password":
        await access.set_password(member(given, "new_password", ""))
        web.app.view.notice = web.app.notice  # in place of "password_reset"
    if web.hotspot and not at_clock and not claimed:
        web.hotspot.close_soon()  # it was opened only to show the code
    return {"token": access.start_session()}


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
        return await _sign_in(web, name, _parse_object(request.body), at_clock)
    token = headers.get("authorization", "")[len("Bearer ") :]
    if not access.admits(token):
        raise BadInput("log in first", "login")
    if hotspot and at_clock:
        hotspot.note_use()
    if posted and name == "logout":
        access.end_session(token)
        return {}
    await borrow(".web.handlers")
    from istiwa.web.handlers import GET, POST

    if posted and name in POST:
        return await POST[name](web, await _read_object(request, name == "restore")) or {}
    if not posted and name in GET:
        return await GET[name](web.app)
    raise BadInput("no such route", "not_found")


async def _answer(web: "WebService", request: "Any", path: str) -> Response:
    if not _is_ours(request.headers.get("host", "")):
        # A phone's test for internet lands here, and the redirect opens the page.
        if web.hotspot:
            return Response.redirect("http://" + web.hotspot.address + "/")
        raise BadInput("open the clock by its IP address", "foreign")
    if path.startswith("api/"):
        result = await _api(web, request, path[len("api/") :])
        return result if isinstance(result, Response) else Response(result)
    if path:
        raise BadInput("no such page", "not_found")
    page = asset("page.html.gz")
    headers = {"Content-Type": "text/html", "Content-Encoding": "gzip"}
    headers["Content-Length"] = str(os.stat(page)[6])
    return Response(open(page, "rb"), headers=headers)  # Microdot closes it


async def _route(request: "Any", path: str) -> Response:
    web = request.g.web
    try:
        response = await _answer(web, request, path)
    except BadInput as error:
        status = 403 if error.code in _FORBIDDEN else _STATUS.get(error.code, 400)
        response = Response(describe(error), status)
    except MemoryError:
        give_back()  # the page tries again, and then only what this request needs is loaded
        web.app.log.add("error", "web: out of memory")
        response = Response("", 503)
    except Exception as error:
        web.app.log.failed("web", error)
        response = Response("", 500)
    for name, value in _HEADERS.items():
        response.headers[name] = value
    return response


async def read_request(web: "WebService", stream: object, peer: str) -> "Any":
    """None, ValueError or IndexError for what is not HTTP."""
    request = await Request.create(_microdot, stream, stream, peer)
    if request:
        request.path = request.path[:_PATH_CHARS]
        request.g.web = web
    return request


Request.max_content_length = _MAX_BODY_BYTES
Request.max_body_length = _MAX_STRANGER_BODY_BYTES
Response.send_file_buffer_size = 512
_microdot = Microdot()
# One pattern for all: each Microdot route keeps a compiled regex in RAM.
_microdot.route("<re:.*:path>", ["GET", "POST"])(_route)

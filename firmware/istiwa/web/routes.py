"""A job: the checks that every request passes, and the routes that need no job of their own.

For the others it returns the job's name, to be run once this one has left the heap.
"""

import os
import time
from binascii import b2a_base64

from istiwa import VERSION, BadInput, const
from istiwa.store.log import FILES

if False:  # types only
    from typing import Any

    from istiwa.web.service import Request, Service

_SESSION_MS = const(1_800_000)
# As in net/hotspot.py.
_HOTSPOT_MS = const(600_000)
_FAREWELL_MS = const(3000)


def at_clock(wifi: "Any", address: str) -> bool:
    """Whether that phone surely joined the access point, and so has read the panel."""
    ours = wifi.hotspot.address
    # A Pico W has left the router, and no router hands out the ESP32's addresses.
    return bool(ours != wifi.address and address.startswith(ours[:-1]))


async def run(web: "Service", request: "Request") -> "Any":
    app, headers = web.app, request.headers
    hotspot = app.wifi and app.wifi.hotspot
    method, path, _ = headers[b""].split()
    if method != b"GET" and method != b"POST":
        return 405, b"Allow: GET, POST\r\n"
    # Any site can point its own name at the clock (DNS rebinding), but no site owns a number.
    host = headers.get(b"host", b"")
    name = host.split(b":")[0]
    if name != b"localhost" and not name.replace(b".", b"").isdigit():
        if not hotspot:
            raise BadInput("open the clock by its IP address", "foreign")
        # A phone's test for internet lands here. An iPhone opens the page only if there is a body.
        path = b"http://%s/" % hotspot.address.encode()
        text = b'<html><body><a href="%s">Istiwa</a></body></html>' % path
        return 302, b"Location: %s\r\nContent-Type: text/html\r\n" % path, [text]
    path = path.split(b"?")[0]
    if path == b"/":
        return (
            200,
            b"Content-Type: text/html\r\nContent-Encoding: gzip\r\n",
            ["/mpy/page.html.gz"],
        )
    if not path.startswith(b"/api/"):
        raise BadInput("no such page", "not_found")
    # Another site can send JSON only after a preflight, which is never granted.
    if headers.get(b"origin", b"http://" + host) != b"http://" + host:
        raise BadInput("requests from other sites are refused", "foreign")
    update = path == b"/api/update" or path.startswith(b"/api/update/")
    kind = headers.get(b"content-type", b"")
    if method == b"POST" and not (
        kind.startswith(b"application/json") or (update and kind == b"application/octet-stream")
    ):
        raise BadInput("the Content-Type must be application/json", "foreign")
    route, claimed = method + b" " + path[5:], "web" in app.state.values
    request.route, request.at_clock = route, bool(hotspot) and at_clock(app.wifi, request.address)
    request.headers = {b"if-match": headers.get(b"if-match", b"*")}  # all that a route's job needs
    if path == b"/api/hello":
        return {
            "version": VERSION,
            "language": app.config["language"],
            "claimed": claimed,
            "setup": bool(hotspot),
            "at_clock": request.at_clock,
            "panel": bool(app.board.panel),
        }
    # Before the login, which may need its words. A part holds nothing of the mosque.
    if route.startswith(b"GET page/") and route[9:].isalpha():
        source: list[Any] = ["/mpy/page-%s.js.gz" % route[9:].decode()]
        try:
            os.stat(source[0])
        except OSError:
            raise BadInput("no such part of the page", "page_old")
        return 200, b"Content-Type: text/plain\r\nContent-Encoding: gzip\r\n", source
    if route == b"POST login" or route == b"POST password":
        return "web.sign_in"
    token = headers.get(b"authorization", b"")[len(b"Bearer ") :]
    if not claimed or token not in web.deadlines:
        raise BadInput("log in first", "login")
    web.deadlines[token] = time.ticks_add(time.ticks_ms(), _SESSION_MS)
    if hotspot and request.at_clock:
        if hotspot.left_ms > _FAREWELL_MS:
            hotspot.left_ms = _HOTSPOT_MS
        if app.config["placed"]:  # the phone has joined, so the clock can show the time again
            app.view.live.pop("setup", None)
    if route == b"POST logout":
        del web.deadlines[token]
        return {}
    if route == b"GET panel":
        panel, digits = app.board.panel, app.board.segments
        return {
            "width": panel.width if panel else 0,
            "height": panel.height if panel else 0,
            "pixels": b2a_base64(panel.buffer if panel else b"").decode().strip(),
            "segments": digits and list(digits.buffer),
            "phase": app.view.phase,
            "ink": panel.report() if hasattr(panel, "ink") else None,
        }
    if route == b"GET segments" and app.board.segments:
        source = ["/mpy/digits.json.gz"]
        return 200, b"Content-Type: application/json\r\nContent-Encoding: gzip\r\n", source
    if route == b"GET log":
        names = os.listdir()
        source = [name for name in FILES if name in names]
        source += [line.encode() + b"\n" for line in app.log.pending]
        return 200, b"Content-Type: text/plain\r\n", source
    if route == b"GET places":
        source = ["/mpy/places.json.gz"]
        return 200, b"Content-Type: application/json\r\nContent-Encoding: gzip\r\n", source
    if update:
        return "web.updating"
    if route == b"GET status":
        return "web.status"
    if route == b"POST plan":
        return "web.plan"
    if route == b"GET settings":
        return "web.backup"
    if route == b"POST settings" or route == b"POST restore" or route == b"POST preview":
        return "web.saving"
    return "web.actions"

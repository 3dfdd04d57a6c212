"""The routes for a signed-in phone that check no settings."""

import asyncio

from microdot import Response

from istiwa import BadInput, const
from istiwa.store import log
from istiwa.web.modules import for_step
from istiwa.web.values import member, utc_ms

if False:  # types only
    from typing import Any

    from istiwa.web.service import WebService

_PIECE_BYTES = const(400)


def _in_pieces(pieces: list[bytes], content_type: str) -> Response:
    """A heap long in use may have no stretch that would hold a long reply whole."""
    headers = {"Content-Type": content_type, "Content-Length": sum(map(len, pieces))}
    return Response(iter(pieces or [b""]), headers=headers)


async def _settings(web: "WebService", _: object) -> object:
    await for_step.swap(".settings.files")
    from istiwa.settings.files import export_lines

    pieces = [b""]
    for text in export_lines(web.app.settings):
        if len(pieces[-1]) > _PIECE_BYTES:
            pieces.append(b"")
            await asyncio.sleep(0)
        pieces[-1] += text.encode()
    return _in_pieces(pieces, "application/json")


async def _log(web: "WebService", _: object) -> object:
    pieces = []
    for path in log.FILES:  # with no pause, in which the clock might move them
        try:
            with open(path, "rb") as file:
                while piece := file.read(_PIECE_BYTES):
                    pieces.append(piece)
        except OSError:
            pass  # not written yet
    return _in_pieces(
        pieces + [line.encode() + b"\n" for line in web.app.log.pending], "text/plain"
    )


async def _coordinates(_: "WebService", given: "dict[str, Any]") -> object:
    await for_step.swap(".settings.slips", ".settings.coordinates")
    from istiwa.settings.coordinates import parse_pair
    from istiwa.settings.slips import in_indonesia

    latitude, longitude = parse_pair(member(given, "text", ""))
    inside = in_indonesia(latitude, longitude)
    return {"latitude": latitude, "longitude": longitude, "in_indonesia": inside}


async def _text(_: "WebService", given: "dict[str, Any]") -> object:
    await for_step.swap(".planner.charset")
    from istiwa.planner.charset import unshowable

    return {"unshowable": unshowable(member(given, "text", "")[:200])}


async def _time(web: "WebService", given: "dict[str, Any]") -> None:
    web.app.timekeeper.set_by_hand(utc_ms(given), "phone")


async def _sound(web: "WebService", given: "dict[str, Any]") -> None:
    kind = member(given, "kind", "")
    if kind == "stop":
        web.app.silence()
    elif kind in ("buzzer", "audio"):
        web.app.test_sound(kind)
    else:
        raise BadInput("kind must be buzzer, audio or stop", "choice", "kind")


async def _finish(web: "WebService", _: object) -> None:
    if web.hotspot:
        web.hotspot.close_soon()


ROUTES = {
    "GET settings": _settings,
    "GET log": _log,
    "POST coordinates": _coordinates,
    "POST text": _text,
    "POST time": _time,
    "POST sound": _sound,
    "POST finish": _finish,
}

"""What a signed-in phone can read and do."""

import asyncio
import gc
from binascii import b2a_base64

from microdot import Response

from istiwa import BadInput, const, settings
from istiwa.web.api import describe, member
from istiwa.web.modules import borrow

if False:  # types only
    from collections.abc import Iterable
    from typing import Any

    from istiwa.app import App
    from istiwa.settings import Settings
    from istiwa.web.service import WebService

_CHECKS = (".settings.schema", ".settings.rules", ".settings.checks")
_LOCATION = (".settings.slips", ".settings.coordinates")
_PIECE_BYTES = const(400)
_UNIX_2000_MS = const(946_684_800_000)
_CENTURY_MS = const(3_155_760_000_000)


def _utc_ms(given: "dict[str, Any]") -> int:
    utc_ms: int = member(given, "unix_ms", 0) - _UNIX_2000_MS
    if not _CENTURY_MS // 5 <= utc_ms < _CENTURY_MS:
        raise BadInput("unix_ms must be a time from 2020 to 2099", "time_range")
    return utc_ms


async def _status(app: "App") -> object:
    await borrow(".timekeeping.status")
    from istiwa.timekeeping.status import report

    clock, wifi = app.clock, app.wifi
    return {
        "unix_ms": clock.now_ms() + _UNIX_2000_MS if clock.trusted else None,
        "time": report(app.timekeeper),
        "wifi": wifi and {"address": wifi.address, "problem": wifi.problem},
        "parts": app.parts(),
        "notice": app.notice,
        "board": app.board.name,
        "panel": app.board.spec["panel"]["kind"],
    }


async def _panel(app: "App") -> object:
    panel = app.board.panel
    pixels = b2a_base64(panel.buffer).decode().strip()
    return {"width": panel.width, "height": panel.height, "pixels": pixels}


async def _in_pieces(texts: "Iterable[str]", content_type: str) -> Response:
    """A long reply, made with no long pause and no long allocation."""
    pieces = [b""]
    for text in texts:
        if len(pieces[-1]) > _PIECE_BYTES:
            pieces.append(b"")
            await asyncio.sleep(0)
        pieces[-1] += text.encode()
    headers = {"Content-Type": content_type, "Content-Length": sum(map(len, pieces))}
    return Response(iter(pieces), headers=headers)


async def _settings(app: "App") -> object:
    await borrow(".settings.schema", ".settings.files")
    from istiwa.settings.files import export_lines

    return await _in_pieces(export_lines(app.settings), "application/json")


async def _log(app: "App") -> object:
    from istiwa.log import read_log

    return await _in_pieces((line + "\n" for line in read_log() + app.log.pending), "text/plain")


async def _check_location(now: "Settings", changes: "Settings") -> "BadInput | None":
    """Raises a certain slip in a new location, and returns a likely one."""
    await borrow(*_CHECKS)
    keys = ("latitude", "longitude", "zone_rule")
    located = {key: changes[key] for key in keys if key in changes}
    if not located:
        return None
    await borrow(*_LOCATION)
    from istiwa.settings.coordinates import check_location

    new = settings.updated(now, located)
    if new["latitude"] is None:
        return None
    return check_location(new["latitude"], new["longitude"], new["zone_rule"])


async def _change(web: "WebService", changes: "Settings") -> None:
    app = web.app
    for key in list(changes):
        if key in app.settings and changes[key] == app.settings[key]:
            del changes[key]  # checking it again would cost time and memory
    await _check_location(app.settings, changes)
    gc.collect()
    await asyncio.sleep(0)
    try:
        app.change_settings(changes)
    except OSError as error:
        raise BadInput("the settings could not be stored: " + repr(error), "storage")


async def _restore(web: "WebService", backup: "Settings") -> None:
    if "wifi_password" not in backup:  # none is exported, and a restore must not cut the clock off
        for key in ("wifi_ssid", "wifi_password"):
            backup[key] = web.app.settings[key]
    from istiwa.settings.schema import SCHEMA

    for key, (default, _) in SCHEMA.items():
        backup.setdefault(key, default)
    await _change(web, backup)


async def _preview(web: "WebService", given: "dict[str, Any]") -> object:
    await borrow(".web.preview")
    from istiwa.web.preview import preview

    changes = member(given, "changes", {})
    slip = await _check_location(web.app.settings, changes)
    result = await preview(settings.updated(web.app.settings, changes), _utc_ms(given) // 1000)
    result["doubt"] = slip and describe(slip)
    return result


async def _coordinates(_: "WebService", given: "dict[str, Any]") -> object:
    await borrow(*_LOCATION)
    from istiwa.settings.coordinates import parse_pair
    from istiwa.settings.slips import in_indonesia

    latitude, longitude = parse_pair(member(given, "text", ""))
    inside = in_indonesia(latitude, longitude)
    return {"latitude": latitude, "longitude": longitude, "in_indonesia": inside}


async def _text(_: "WebService", given: "dict[str, Any]") -> object:
    from istiwa.screen.charset import unshowable  # not borrowed: the screen keeps it

    await asyncio.sleep(0)
    return {"unshowable": unshowable(member(given, "text", "")[:200])}


async def _time(web: "WebService", given: "dict[str, Any]") -> None:
    web.app.timekeeper.set_by_hand(_utc_ms(given), "phone")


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


GET = {"status": _status, "panel": _panel, "settings": _settings, "log": _log}
POST = {
    "settings": _change,
    "restore": _restore,
    "preview": _preview,
    "coordinates": _coordinates,
    "text": _text,
    "time": _time,
    "sound": _sound,
    "finish": _finish,
}

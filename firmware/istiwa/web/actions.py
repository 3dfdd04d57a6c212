"""A job: the routes for a signed-in phone that touch no settings."""

from istiwa import BadInput, const, jobs
from istiwa.player.trial import sound
from istiwa.web.values import text_of, utc_ms

if False:  # types only
    from typing import Any

    from istiwa.app import App
    from istiwa.web.service import Request, Service

_ROUTES = const(b"POST coordinates,POST text,POST time,POST sound,POST quiet,POST finish")


def _read(values: "dict[str, Any]", name: str, default: int, most: int) -> int:
    value = values.get(name, default)
    if type(value) is not int or not 0 <= value <= most:
        text = "%s must be a whole number from 0 to %d" % (name, most)
        raise BadInput(text, "range", name, (0, most))
    return value


def _sound(app: "App", kind: str, track: int) -> None:
    player = app.board.player
    if kind == "stop":
        app.player.silence()
    elif kind != "buzzer" and kind != "audio":
        raise BadInput("kind must be buzzer, audio or stop", "choice", "kind")
    else:
        cause = ""
        if kind == "audio" and player:
            cause = (
                "missing" if player.present is False else "no_card" * (player.problem == "no_card")
            )
        if cause := cause or sound(app.player, kind, track):
            raise BadInput("the clock can't sound: " + cause, "sound_" + cause)


async def run(web: "Service", request: "Request") -> "Any":
    app, route = web.app, request.route
    if route not in _ROUTES.split(b","):
        raise BadInput("no such route", "not_found")
    values = await jobs.run("web.body", web, request)
    if route == b"POST coordinates":
        return await jobs.run("settings.coordinates", text_of(values, "text"))
    if route == b"POST text":
        return {"unshowable": await jobs.run("planner.charset", text_of(values, "text")[:200])}
    if route == b"POST time":
        await jobs.run(
            "timekeeping.by_hand", app.timekeeper, utc_ms(values), request.start, "phone"
        )
    elif route == b"POST sound":
        _sound(app, text_of(values, "kind"), _read(values, "track", 0, 9999))
    elif route == b"POST quiet":
        if type(adzan := values.get("adzan", False)) is not bool:
            raise BadInput("adzan must be true or false", "type", "adzan")
        minutes = _read(values, "minutes", app.config["quiet_min"] or 30, 720)
        if minutes and not app.player.cue:
            raise BadInput("with no time or no place, the clock is quiet already", "quiet_already")
        await jobs.run("player.quiet", app.player, minutes, adzan)
    elif app.wifi and app.wifi.hotspot:
        app.wifi.hotspot.close_soon()
    return {}

"""A job: the routes for a signed-in phone that touch no settings."""

from istiwa import BadInput, jobs
from istiwa.web.values import text_of, utc_ms

if False:  # types only
    from typing import Any

    from istiwa.app import App
    from istiwa.web.request import Request


def _sound(app: "App", kind: str) -> None:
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
        if cause := cause or app.player.test(kind):
            raise BadInput("the clock can't sound: " + cause, "sound_" + cause)


async def run(app: "App", request: "Request", route: bytes, ticks_ms: int) -> "Any":
    """The request came at `ticks_ms`."""
    if route == b"GET log":
        return await jobs.run("web.log", app, request)
    if (
        b"," in route
        or route + b"," not in b"POST coordinates,POST text,POST time,POST sound,POST finish,"
    ):
        raise BadInput("no such route", "not_found")
    values = await jobs.run("web.body", request, "bad_request")
    if route == b"POST coordinates":
        return await jobs.run("web.coordinates", text_of(values, "text"))
    if route == b"POST text":
        return await jobs.run("web.letters", text_of(values, "text")[:200])
    if route == b"POST time":
        await jobs.run("timekeeping.by_hand", app.timekeeper, utc_ms(values), ticks_ms, "phone")
    elif route == b"POST sound":
        _sound(app, text_of(values, "kind"))
    elif app.wifi and app.wifi.hotspot:
        app.wifi.hotspot.close_soon()
    return {}

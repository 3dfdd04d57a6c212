"""A job: the clock's condition."""

from istiwa.store import slots
from istiwa.timekeeping.status import report
from istiwa.web.values import UNIX_2000_MS, revision

if False:  # types only
    from istiwa.web.service import Request, Service


async def run(web: "Service", request: "Request") -> object:
    app = web.app
    board, clock, wifi, gps = app.board, app.clock, app.wifi, app.gps
    player, quiet = board.player, app.state.values.get("quiet")
    quiet = quiet if quiet and quiet[0] <= clock.now_s() < quiet[1] else None
    return {
        "unix_ms": clock.now_ms() + UNIX_2000_MS if clock.trusted else None,
        "time": report(app.timekeeper),
        "wifi": wifi
        and {
            "state": wifi.state,
            "address": wifi.address,
            "problem": wifi.problem,
            "has_password": bool(app.config["wifi_password"]),
            "time_server": wifi.answered,
        },
        "parts": {
            name: "none" if not fitted else "missing" if present is False else "ok"
            for name, fitted, present in (
                ("rtc", board.rtc, app.timekeeper.rtc_ok),
                ("audio", player, player and player.present),
                ("gps", gps, gps and gps.present),
            )
        },
        "audio_problem": player.problem if player else "",
        "quiet": quiet and {"unix_ms": quiet[1] * 1000 + UNIX_2000_MS, "adzan": not quiet[2]},
        "notice": app.notice,
        "board": board.name,
        "panel": board.panel and board.spec["panel"]["kind"],
        "most_panels": board.panel and board.spec["panel"]["most"],
        "segments": bool(board.segments),
        "shown": board.spec.get("shown", "").split(),
        "unused": board.spec.get("unused", "").split(),
        "revision": revision(app).decode(),
        "update": slots.report(),
        "plan": "in_ram" if app.view.plan.in_ram else "ok",
    }

"""What an open page keeps asking for, and so the only routes that stay loaded between requests."""

from binascii import b2a_base64

from istiwa.timekeeping.status import report
from istiwa.web.values import UNIX_2000_MS

if False:  # types only
    from istiwa.app import App


def status(app: "App") -> object:
    clock, wifi = app.clock, app.wifi
    return {
        "unix_ms": clock.now_ms() + UNIX_2000_MS if clock.trusted else None,
        "time": report(app.timekeeper),
        "wifi": wifi and {"address": wifi.address, "problem": wifi.problem},
        "parts": app.parts(),
        "notice": app.notice,
        "board": app.board.name,
        "panel": app.board.spec["panel"]["kind"],
    }


def panel(app: "App") -> object:
    shown = app.board.panel
    pixels = b2a_base64(shown.buffer).decode().strip()
    return {"width": shown.width, "height": shown.height, "pixels": pixels, "phase": app.view.phase}

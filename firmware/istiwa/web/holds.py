"""A job: a hold of the button opens set-up, and a long hold resets the password too."""

from istiwa import const

if False:  # types only
    from istiwa.web.service import Service

_LONG_HOLD = const(3)
_AWAITED_MS = const(30_000)


async def run(web: "Service", kind: int) -> None:
    app = web.app
    if kind == _LONG_HOLD:
        app.state.update("web", None)
        web.deadlines.clear()
        app.view.live["password_reset"] = ()
        app.log.add("web", "password reset by the button")
    web.guesses = [0, 0]
    web.deadlines.pop(0, None)
    web.deadlines.pop(1, None)
    if app.wifi:
        app.wifi.open_setup(web.idle_ms < _AWAITED_MS and "web" not in app.state.values)

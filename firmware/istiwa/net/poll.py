"""A job: asks each time server once."""

from os import urandom
from time import ticks_diff

from micropython import const

from istiwa.net import ntp
from istiwa.net.lookup import ask, lookup
from istiwa.timekeeping import trust

if False:  # types only
    from typing import Any

    from istiwa.app import App
    from istiwa.timekeeping.offer import Heard

    # By name: its last address, how long it was last told to rest, and how much of that is left.
    Servers = dict[str, list[Any]]

_PORT = const(123)
_ADDRESS = const(0)
_REST_S = const(1)
_LEFT_S = const(2)
_FIRST_REST_S = const(7200)
_UNTRUSTED_REST_S = const(64)
_LONGEST_REST_S = const(604_800)


async def run(app: "App", servers: "Servers", span_s: int) -> "tuple[Heard, bool] | None":
    """What they said, and whether that is all the sources. `span_s` is since the last poll."""
    keeper, wifi, names = app.timekeeper, app.wifi, app.config["ntp_servers"]
    assert wifi
    for name in list(servers):
        if name not in names:
            del servers[name]
    heard, asked = [], []
    # A GPS that was missing may be back, and a clock that has the time can wait to hear it.
    complete = not app.gps or (app.gps.present is False and not keeper.clock.trusted)
    # A phone's requests may cut every slow poll short, and the page must still learn of that.
    wifi.answered = wifi.answered or (False if names and span_s else None)
    for name in names:
        server = servers.setdefault(name, [None, 0, 0])
        server[_LEFT_S] = max(0, server[_LEFT_S] - span_s)
        try:
            if server[_LEFT_S]:
                raise ValueError("resting")
            host, _, port = name.partition(":")
            try:
                server[_ADDRESS] = await lookup(wifi, host), int(port or _PORT)
            except (OSError, ValueError):
                if not server[_ADDRESS]:  # otherwise the last one may still be right
                    raise ValueError("not resolved")
            if server[_ADDRESS] in asked:  # two names for one machine are one witness
                continue
            asked.append(server[_ADDRESS])
            reply, sent, arrived = await ask(
                wifi, server[_ADDRESS], ntp.request(urandom(8)), ntp.answers
            )
            utc_ms, error_ms = ntp.parse(reply, ticks_diff(arrived, sent))
            server[_REST_S], wifi.answered = 0, True
            heard.append((error_ms, utc_ms, arrived, name))
        except (OSError, ValueError) as error:
            complete = False
            why = "silent" if isinstance(error, OSError) else str(error)
            trust.note(keeper, "sync", name + " " + why)
            if isinstance(error, ntp.Kiss):
                rest_s = _FIRST_REST_S if keeper.clock.trusted else _UNTRUSTED_REST_S
                if why[-4:] in ("DENY", "RSTR"):
                    rest_s = _LONGEST_REST_S
                rest_s = min(max(rest_s, 2 * server[_REST_S]), _LONGEST_REST_S)
                server[_REST_S] = server[_LEFT_S] = rest_s
    wifi.answered = bool(heard) if names else None
    return (heard, complete) if heard else None

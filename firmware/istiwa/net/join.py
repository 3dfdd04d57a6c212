"""A job: one try at joining the mosque's Wi-Fi. The access point is closed meanwhile."""

import asyncio

import network
from micropython import const

if False:  # types only
    from istiwa.app import App

_ACCESS_POINT = const(1)
_FAREWELL_MS = const(3000)  # lets the reply to a save reach the phone
_POLLS = const(40)
_POLL_MS = const(500)
_QUIET_CHECKS = const(13)
# What status() says: the Pico W's codes are negative, the ESP32's are 802.11 and IDF reasons.
_WRONG_PASSWORD = const((-3, 15, 202, 204))
_NOT_FOUND = const((-2, 201, 210, 211, 212))


def leave(app: "App") -> None:
    wifi = app.wifi
    assert wifi
    wifi.address = ""
    wifi.answered = None
    app.view.live.pop("address", None)
    if wifi.station.active():
        wifi.station.disconnect()


async def run(app: "App") -> None:
    wifi = app.wifi
    assert wifi and wifi.login
    station = wifi.station
    await asyncio.sleep_ms(_FAREWELL_MS if wifi.address else _POLL_MS)
    if network.WLAN(_ACCESS_POINT).active():  # a soft reset leaves the radio as it was
        network.WLAN(_ACCESS_POINT).active(False)
    leave(app)
    # Restarting the radio stalls the loop, so a router that is just off doesn't do it.
    if (wifi.changed or wifi.problem in ("failed", "no_reply")) and station.active():
        station.active(False)
    if wifi.changed:
        wifi.noted, wifi.changed = "", False
    if not wifi.login[0]:
        return
    if wifi.state != "failed":
        wifi.state = "joining"
    network.hostname("istiwa")
    station.active(True)
    station.config(pm=station.PM_NONE)  # asleep, the radio drops packets and delays replies
    if app.board.port == "esp32":
        station.config(reconnects=2)  # if it retries for ever, it never says why it fails
    station.connect(*wifi.login)
    for _ in range(_POLLS):
        await asyncio.sleep_ms(_POLL_MS)
        if wifi.changed or wifi.stay is not None:
            return
        if station.isconnected():
            wifi.state, wifi.address, wifi.problem = "joined", station.ifconfig()[0], ""
            wifi.silences = -_QUIET_CHECKS
            break
    else:
        status = station.status()
        known = "not_found" if status in _NOT_FOUND else "failed"
        wifi.problem = "wrong_password" if status in _WRONG_PASSWORD else known
        wifi.state = "failed"
        leave(app)
    text = wifi.problem or "joined " + wifi.address
    if text != wifi.noted:
        wifi.noted = text
        app.log.add("wifi", text)
        if wifi.address:
            app.view.live["address"] = (wifi.address,)

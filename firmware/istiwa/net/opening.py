"""A job: opens the access point.

No join starts until it closes. One would move an ESP32's access point to the router's channel,
which drops the phone; and a Pico W's DHCP server would answer on the mosque's network.
"""

import socket
from os import urandom

import network
from micropython import const

from istiwa.net.join import leave

if False:  # types only
    from typing import Any

    from istiwa.app import App
    from istiwa.net.hotspot import Hotspot

_ACCESS_POINT = const(1)
_WPA2_ESP32 = const(3)
_WPA2_CYW43 = const(0x400004)  # AES only; the port names just the mix with TKIP
# Samsung's phones see no portal at a private address. This one is nobody's: RFC 5737.
_PORTAL = const("192.0.2.1")
_IFCONFIG = const((_PORTAL, "255.255.255.0", _PORTAL, _PORTAL))


async def run(app: "App", hotspot: "Hotspot") -> "tuple[Any, Any]":
    """The interface, or None where the code is to be shown alone; and the socket for `portal`."""
    wifi, esp32 = hotspot.wifi, app.board.port == "esp32"
    if not hotspot.name:
        # Digits, because LEDs confuse letters. The name is new each time too: a phone that
        # remembered it would keep trying the old password.
        digits = "".join(str(int.from_bytes(urandom(3), "big") % 10) for _ in range(12))
        hotspot.name, hotspot.password = "Istiwa-" + digits[:4], digits[4:]
    if wifi.stay and wifi.address and not esp32:
        hotspot.address = wifi.address
        return None, None
    if not (esp32 and wifi.address and wifi.station.isconnected()):
        leave(app)
        wifi.changed = True
    if wifi.changed and wifi.state in ("joining", "joined"):
        wifi.state = "waiting"
    point: Any = network.WLAN(_ACCESS_POINT)
    if esp32:  # it takes no settings until it is up
        point.active(True)
        point.config(ssid=hotspot.name, key=hotspot.password, security=_WPA2_ESP32)
        point.ifconfig(_IFCONFIG)
    else:
        # Its DHCP server knows only 192.168.4.1. But lwIP answers at the address of any interface
        # that is up, so the idle station takes the portal's.
        wifi.station.active(True)
        wifi.station.ifconfig(_IFCONFIG)
        point.active(False)
        point.config(ssid=hotspot.name, key=hotspot.password, security=_WPA2_CYW43)
        point.active(True)
        point.config(pm=point.PM_NONE)
    hotspot.address = point.ifconfig()[0]
    app.log.add("web", "access point opened")
    udp = None
    try:
        udp = socket.socket(socket.AF_INET, socket.SOCK_DGRAM)
        udp.setblocking(False)
        # At this address alone: the mosque's own network must not get its answers.
        udp.bind(socket.getaddrinfo(hotspot.address, 53)[0][-1])
        return point, udp
    except OSError as error:  # the address on the panel still works
        if udp:
            udp.close()
        app.log.failed("captive portal", error)
        return point, None

"""`network`: the radio, with each port's own status numbers, and the mosque's router."""

from .. import events, timeline, world

if False:  # types only
    from typing import Any

STA_IF, AP_IF = 0, 1
if world.esp32:
    STAT_IDLE, STAT_CONNECTING, STAT_GOT_IP = 1000, 1001, 1010
    STAT_BEACON_TIMEOUT, STAT_NO_AP_FOUND, STAT_WRONG_PASSWORD = 200, 201, 202
    STAT_CONNECT_FAIL = 203
else:
    STAT_IDLE, STAT_CONNECTING, STAT_GOT_IP = 0, 1, 3
    STAT_CONNECT_FAIL, STAT_NO_AP_FOUND, STAT_WRONG_PASSWORD = -1, -2, -3

ROUTER = "192.168.1.1"

_LEASE = ("192.168.1.50", "255.255.255.0", ROUTER, ROUTER)
_ROUTER_CHANNEL = 6
_FACTORY = ("192.168.4.1", "255.255.255.0", "192.168.4.1", "0.0.0.0")
_PHONE_AWAY_US = 20_000_000  # until a dropped phone has found the access point again
_JOIN_US = 3_000_000
_SCAN_US = 2_000_000
_hostname = "mpy-esp32" if world.esp32 else "PicoW"


def hostname(name: "str | None" = None) -> str:
    global _hostname
    if name is not None:
        if len(name) > 32:
            raise ValueError
        _hostname = name
    return _hostname


def _text(value: "str | bytes | None") -> str:
    return value.decode() if isinstance(value, bytes) else value or ""


class _Interface:
    IF_STA, IF_AP = STA_IF, AP_IF
    SEC_OPEN = 0
    if world.esp32:
        SEC_WPA2, SEC_WPA_WPA2 = 3, 4
        PM_NONE, PM_PERFORMANCE, PM_POWERSAVE = 0, 1, 2
    else:
        SEC_WPA_WPA2 = 0x400006
        PM_NONE, PM_PERFORMANCE, PM_POWERSAVE = 0x10, 0xA11142, 0x11

    def __init__(self) -> None:
        self.on = False
        self.options: dict[str, Any] = {"ssid": "", "key": "", "channel": 1, "security": 0}
        self.options |= {"mac": b"\x24\x6f\x28\x51\x4d\x01", "pm": self.PM_PERFORMANCE}
        if world.esp32:
            self.options |= {"reconnects": -1, "max_clients": 4, "hidden": False}

    def config(self, *asked: str, **changes: "Any") -> "Any":
        aliases = {"essid": "ssid", "password": "key"}
        for given in asked + tuple(changes):
            name = aliases.get(given, given)
            if name not in self.options or (asked and name == "key"):
                raise ValueError("unknown config param")
            if name == "pm" and world.esp32 and not (station.on or access_point.on):
                raise OSError("Wifi Not Started")
            if asked:
                return self.options[name]
            self.options[name] = changes[given]
        self._changed()
        return None

    def active(self, on: "Any" = None) -> bool:
        if on is not None and bool(on) != self.on:
            self.on = bool(on)
            self._changed()
        return self.on

    def _changed(self) -> None:
        raise NotImplementedError


class _Station(_Interface):
    def __init__(self) -> None:
        super().__init__()
        self._status = STAT_IDLE
        self._attempt = 0  # so that one which was called off comes to nothing
        self._retries = 0
        self._wanted: tuple[str, str] | None = None
        self._fixed: tuple[str, ...] | None = None  # an address given by hand, which ends DHCP

    def _become(self, status: int) -> None:
        was_joined, self._status = self.isconnected(), status
        if was_joined != self.isconnected():
            events.emit("wifi", state="left" if was_joined else "joined")
            access_point.notice_station()

    def _changed(self) -> None:
        if not self.on:
            self.disconnect()
            if not world.esp32:  # the interface is made anew
                self._fixed = None

    def connect(self, ssid: "str | bytes", key: "str | bytes | None" = None) -> None:
        if not self.on:
            raise OSError("Wifi Not Started" if world.esp32 else 1)
        if world.esp32 and self._status == STAT_CONNECTING:
            raise OSError("Wifi Internal Error")
        self._wanted = (_text(ssid), _text(key))
        self._retries = self.options.get("reconnects", 0)
        self._become(STAT_CONNECTING)
        self._try_soon()

    def _try_soon(self) -> None:
        self._attempt = attempt = self._attempt + 1
        timeline.after(_JOIN_US, lambda: self._try() if attempt == self._attempt else None)

    def _refusal(self) -> int:
        router = world.conditions
        if not (self._wanted and router["wifi"] and self._wanted[0] == router["wifi_ssid"]):
            return STAT_NO_AP_FOUND
        return 0 if self._wanted[1] == router["wifi_password"] else STAT_WRONG_PASSWORD

    def _fail(self, status: int) -> None:
        self._become(status)
        if self._retries:
            self._retries -= 1
            self._try_soon()

    def _try(self) -> None:
        if self._refusal():
            self._fail(self._refusal())
        else:
            world.conditions["link_dead"] = False
            self._retries = self.options.get("reconnects", 0)
            self._become(STAT_GOT_IP)

    def notice_router(self) -> None:
        if self.isconnected() and self._refusal():
            self._fail(STAT_BEACON_TIMEOUT if world.esp32 else STAT_IDLE)

    def disconnect(self) -> None:
        self._attempt += 1
        self._become(STAT_IDLE)

    def isconnected(self) -> bool:
        return self._status == STAT_GOT_IP

    def status(self, detail: "str | None" = None) -> int:
        if detail not in (None, "rssi"):
            raise ValueError("unknown status param")
        return -58 if detail else self._status

    def ifconfig(self, fixed: "tuple[str, ...] | None" = None) -> "tuple[str, ...]":
        if fixed and (self.on or world.esp32):
            self._fixed = fixed
        return self._fixed or (_LEASE if self.isconnected() else ("0.0.0.0",) * 4)

    def scan(self) -> "list[tuple[Any, ...]]":
        if not self.on:
            raise OSError("STA must be active")
        timeline.stall(_SCAN_US, True)
        seen = (world.conditions["wifi_ssid"].encode(), bytes(6), _ROUTER_CHANNEL, -58, 3, False)
        return [seen] if world.conditions["wifi"] else []


class _AccessPoint(_Interface):
    def __init__(self) -> None:
        super().__init__()
        self._announced = (False, "", "")
        self._addresses: tuple[str, ...] = _FACTORY
        self.phone_back_us = 0

    def notice_station(self) -> None:
        """What goes wrong on each chip when it is joined with its access point open."""
        if not (self.on and station.isconnected()):
            return
        if not world.esp32:  # shared/netutils/dhcpserver.c binds to every interface
            events.emit("radio", fault="dhcp_on_router")
        elif self.options["channel"] != _ROUTER_CHANNEL:  # one radio, so one channel
            self.options["channel"] = _ROUTER_CHANNEL
            self.phone_back_us = timeline.true_us() + _PHONE_AWAY_US
            events.emit("radio", fault="phone_dropped")

    def phone(self) -> str:
        """Its lease. The Pico W's DHCP server never hears of a change of address."""
        ours = (self._addresses if world.esp32 else _FACTORY)[0]
        return ours[: ours.rfind(".")] + ".2"

    def _changed(self) -> None:
        now = (self.on, _text(self.options["ssid"]), _text(self.options["key"]))
        if not self.options["security"]:
            now = now[:2] + ("",)  # anyone may join
        elif not 8 <= len(now[2]) <= 63:
            raise OSError("Wifi Invalid Password")
        if now != self._announced and (self.on or self._announced[0]):
            if not self._announced[0]:  # it starts on the station's channel, if there is one
                self.options["channel"] = _ROUTER_CHANNEL if station.isconnected() else 1
                self.notice_station()
            self._announced = now
            events.emit("access_point", open=now[0], ssid=now[1], password=now[2])

    def isconnected(self) -> bool:
        return self.on

    def status(self, detail: "str | None" = None) -> "Any":
        if detail == "stations":
            return []
        return None if world.esp32 else STAT_GOT_IP * self.on

    def ifconfig(self, fixed: "tuple[str, ...] | None" = None) -> "tuple[str, ...]":
        self._addresses = fixed or self._addresses
        return self._addresses


station, access_point = _Station(), _AccessPoint()


class WLAN(_Interface):
    def __new__(cls, interface: int = STA_IF) -> "Any":
        if interface not in (STA_IF, AP_IF):
            raise ValueError("invalid WLAN interface identifier")
        return access_point if interface == AP_IF else station


def link_works() -> bool:
    leased = station.ifconfig() == _LEASE
    return station.isconnected() and leased and not world.conditions["link_dead"]


def phone_address() -> "str | None":
    """Where a request seems to come from; None while the phone could not reach the board."""
    to = world.conditions["phone_to"]
    if to == _LEASE[0] or not (to or access_point.on):
        return "192.168.1.23" if link_works() else None
    phone, ours = access_point.phone(), [access_point.ifconfig()[0]]
    if not access_point.on or timeline.true_us() < access_point.phone_back_us:
        return None
    if not ours[0].startswith(phone[:-1]):  # its gateway is not there
        return None
    # lwIP takes a packet for any interface that is up. The Pico W's station is up once active.
    if station.isconnected() or (station.on and not world.esp32):
        ours.append(station.ifconfig()[0])
    return phone if not to or to in ours else None

"""The simulator's own time server and name server, which stand for all such servers anywhere."""

import struct

from . import events, loopback, timeline, world
from .port import network

if False:  # types only
    from collections.abc import Callable
    from typing import Any

_NTP_2000_S = 3155673600
_UNSYNCHRONISED = 3 << 6

_dice = world.Dice(2)
_names: "list[str]" = []  # the nth is 198.51.100.(n + 1), in a range kept for examples


def resolve(name: str) -> "str | None":
    name = name.lower().rstrip(".")
    if "." not in name or name.endswith(".invalid"):
        return None
    if name not in _names:
        _names.append(name)
    return f"198.51.100.{_names.index(name) % 254 + 1}"


def _for_server(condition: str, name: str, usual: "Any") -> "Any":
    value = world.conditions[condition]
    return value.get(name, usual) if isinstance(value, dict) else value


def _timestamp(time_us: int) -> bytes:
    seconds, fraction_us = divmod(time_us, 1_000_000)
    return struct.pack(">II", seconds + _NTP_2000_S & 0xFFFFFFFF, (fraction_us << 32) // 1_000_000)


def _answer_time(request: bytes, host: str) -> "bytes | None":
    name = ([name for name in _names if resolve(name) == host] + [host])[0]
    mode = _for_server("ntp", name, "ok")
    if not world.conditions["internet"] or len(request) < 48 or request[0] & 7 != 3:
        return None
    events.emit("ntp", server=name)
    if mode in ("silent", "garbage"):
        return _dice.noise(48) if mode == "garbage" else None
    time_us = timeline.true_us() + int(_for_server("ntp_error_s", name, 0) * 1e6)
    flags, stratum, reference = request[0] & 0x38 | 4, 2, b"\xc6\x33\x64\xfe"
    if mode == "kiss":
        flags, stratum, reference = flags | _UNSYNCHRONISED, 0, b"RATE"
    elif mode == "unsynchronised":
        flags |= _UNSYNCHRONISED
    origin = _dice.noise(8) if mode == "wrong_origin" else request[40:48]
    head = struct.pack(">BBBbII4s", flags, stratum, request[2], -20, 131, 66, reference)
    return head + _timestamp(time_us - 20_000_000) + origin + _timestamp(time_us) * 2


def _answer_name(request: bytes, host: str) -> "bytes | None":
    if not world.conditions["dns"] or b"\0" not in request[12:]:
        return None
    labels, at = [], 12
    while at < len(request) and request[at]:
        labels.append(request[at + 1 : at + 1 + request[at]].decode())
        at += 1 + request[at]
    found = resolve(".".join(labels))
    if not world.conditions["internet"] and (found or host != network.ROUTER):
        return None  # the router has nobody to ask
    reply = request[:2] + struct.pack(">5H", 0x8180 if found else 0x8183, 1, bool(found), 0, 0)
    reply += request[12 : at + 5]
    if found:
        reply += struct.pack(">HHHIH", 0xC00C, 1, 1, 300, 4) + bytes(map(int, found.split(".")))
    return reply


class _Server:
    """Datagrams really cross loopback; virtual time stands still while each does."""

    def __init__(self, answer: "Callable[[bytes, str], bytes | None]") -> None:
        self._answer = answer
        self._socket, port = loopback.bound(stream=False)
        self._address = loopback.address(port)
        self._router, port = loopback.bound(stream=False)
        self._router_address = loopback.address(port)

    def _carry(self, data: bytes, outward: bool) -> bytes:
        sender, receiver = (self._router, self._socket) if outward else (self._socket, self._router)
        sender.sendto(data, self._address if outward else self._router_address)
        while True:
            received: bytes
            received, source = receiver.recvfrom(2048)
            if source == (self._router_address if outward else self._address):
                return received

    def ask(self, request: bytes, host: str, deliver: "Callable[[bytes], None]") -> None:
        def arrive() -> None:
            reply = self._answer(self._carry(request, outward=True), host)
            if reply:
                timeline.after(_delay_us(), lambda: deliver(self._carry(reply, outward=False)))

        timeline.after(_delay_us(), arrive)


def _delay_us() -> int:
    return int(world.conditions["delay_ms"] * (750 + _dice.below(500)))


by_port = {123: _Server(_answer_time), 53: _Server(_answer_name)}

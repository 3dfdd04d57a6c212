"""Asks over the mosque's Wi-Fi, noting whether the link is alive. As a job, it only checks that."""

from os import urandom

from micropython import const

from istiwa.net import dns, udp

if False:  # types only
    from typing import Any

    from istiwa.net.udp import Answers
    from istiwa.net.wifi import Wifi

_DNS_PORT = const(53)
_QUIET_CHECKS = const(13)  # ten minutes
_SILENCES = const(6)
_MOST_DOUBLINGS = const(4)


async def ask(
    wifi: "Wifi", address: tuple[str, int], request: bytes, answers: "Answers"
) -> "tuple[bytes, Any, Any]":
    wifi.silences = max(0, wifi.silences) + 1
    reply = await udp.ask(address, request, answers)
    wifi.silences = -_QUIET_CHECKS
    return reply


async def lookup(wifi: "Wifi", host: str) -> str:
    numbers = host.split(".")
    if len(numbers) == 4 and all(n.isdigit() and int(n) < 256 for n in numbers):
        return ".".join(str(int(n)) for n in numbers)  # lwIP reads 010 as octal
    request = dns.request(host, urandom(2))
    reply = await ask(wifi, (wifi.station.ifconfig()[3], _DNS_PORT), request, dns.answers)
    wifi.failures = 0  # this router does answer, so its silence means something
    return dns.parse(reply[0], request)


async def run(wifi: "Wifi") -> None:
    """A link can be dead while `isconnected()` is true."""
    try:
        await lookup(wifi, "localhost")  # any reply will do
    except (OSError, ValueError):
        pass
    # It may only be a router that doesn't answer, so wait longer each time.
    if wifi.silences >= _SILENCES << min(wifi.failures, _MOST_DOUBLINGS):
        wifi.failures += 1
        wifi.problem = "no_reply"

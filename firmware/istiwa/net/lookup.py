"""Asks over UDP without blocking, noting whether the link is alive. As a job, it checks that."""

import asyncio
import errno
import socket
from os import urandom
from time import ticks_diff, ticks_ms

from micropython import const

from istiwa import jobs
from istiwa.net import dns

if False:  # types only
    from collections.abc import Callable
    from typing import Any

    from istiwa.net.wifi import Wifi

    Answers = Callable[[bytes, bytes], bool]  # whether a reply is to a request

_TIMEOUT_MS = const(2000)
_REPLY_BYTES = const(512)
_DNS_PORT = const(53)
_QUIET_CHECKS = const(13)  # ten minutes
_SILENCES = const(6)
_MOST_DOUBLINGS = const(4)


async def _give_way(task: "Any", span_ms: int) -> None:
    """A task that cuts another's wait short. It holds less RAM than `wait_for` would."""
    await asyncio.sleep_ms(span_ms)
    task.cancel()


async def ask(
    wifi: "Wifi", address: tuple[str, int], request: bytes, answers: "Answers"
) -> "tuple[bytes, Any, Any]":
    """The reply, and the ticks at sending and at its arrival. Raises OSError if none comes."""
    sock = socket.socket(socket.AF_INET, socket.SOCK_DGRAM)
    try:
        sock.setblocking(False)
        # A number is never looked up, and this gives each port its own form of address.
        # Once connected, the stack drops datagrams from any other address or port.
        sock.connect(socket.getaddrinfo(*address)[0][-1])
        sent = ticks_ms()
        sock.send(request)
        while (left_ms := _TIMEOUT_MS - ticks_diff(ticks_ms(), sent)) > 0:
            task = asyncio.create_task(_give_way(asyncio.current_task(), left_ms))
            try:
                await jobs.readable(sock)
            except asyncio.CancelledError:
                if task.done():
                    break
                raise
            finally:
                task.cancel()
            arrived = ticks_ms()
            reply = sock.recv(_REPLY_BYTES)
            if answers(reply, request):
                wifi.silences = -_QUIET_CHECKS
                return reply, sent, arrived
        raise OSError(errno.ETIMEDOUT)
    except OSError:
        wifi.silences = max(0, wifi.silences) + 1
        raise
    finally:
        sock.close()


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

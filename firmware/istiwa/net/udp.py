"""One request and its reply over UDP, without blocking."""

import asyncio
import errno
import socket
from time import ticks_diff, ticks_ms

from micropython import const

if False:  # types only
    from collections.abc import Callable
    from typing import Any

    Answers = Callable[[bytes, bytes], bool]  # whether a reply is to a request

_TIMEOUT_MS = const(2000)
_REPLY_BYTES = const(512)


async def ask(
    address: tuple[str, int], request: bytes, answers: "Answers"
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
            try:
                # Only wait here: a stream's read would join one datagram to the next.
                await asyncio.wait_for_ms(asyncio.StreamReader(sock).read(0), left_ms)
            except asyncio.TimeoutError:
                break
            arrived = ticks_ms()
            reply = sock.recv(_REPLY_BYTES)
            if answers(reply, request):
                return reply, sent, arrived
        raise OSError(errno.ETIMEDOUT)
    finally:
        sock.close()

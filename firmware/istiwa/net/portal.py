"""A job: a DNS server (RFC 1035) with one address for every name, so a phone opens the page."""

import asyncio

from istiwa import const

if False:  # types only
    from typing import Any

_PORTAL = const("192.0.2.1")  # as in opening.py
_MOST_QUERIES = const(16)
_HEADER_BYTES = const(12)
_MAX_QUERY_BYTES = const(512)
# The question's name, type A, class IN, not to be cached, 4 bytes of address.
_RECORD = const(b"\xc0\x0c\0\1\0\1\0\0\0\0\0\4")


def reply(request: bytes, address: str) -> "bytes | None":
    """The reply to a standard query with one question; None for anything else."""
    if len(request) < _HEADER_BYTES or request[2] & 0xF8 or request[4:6] != b"\0\1":
        return None
    end = _HEADER_BYTES
    while end < len(request) and 0 < request[end] < 64:
        end += request[end] + 1
    if end + 5 > len(request) or request[end]:
        return None
    question = request[_HEADER_BYTES : end + 5]
    # Other types (AAAA, HTTPS) get an empty answer, so the phone doesn't wait for one.
    found = question[-4:] == b"\0\1\0\1"
    header = request[:2] + bytes((0x84 | request[2] & 1, 0x80, 0, 1, 0, found, 0, 0, 0, 0))
    record = _RECORD + bytes([int(part) for part in address.split(".")]) if found else b""
    return header + question + record


async def run(udp: "Any") -> None:
    """Answers the queries that are waiting, a few at most."""
    for _ in range(_MOST_QUERIES):
        try:
            request, sender = udp.recvfrom(_MAX_QUERY_BYTES)
            if answer := reply(request, _PORTAL):
                udp.sendto(answer, sender)
        except OSError:
            return
        await asyncio.sleep_ms(10)  # a flood gets no more of the processor than this

"""A DNS server (RFC 1035) that gives one address for every name."""

import asyncio

from istiwa import const

if False:  # types only
    from socket import socket

_HEADER_BYTES = const(12)
_MAX_QUERY_BYTES = const(512)
# The question's name, type A, class IN, not to be cached, 4 bytes of address.
_RECORD = b"\xc0\x0c\0\1\0\1\0\0\0\0\0\4"


def answer(query: bytes, address: str) -> "bytes | None":
    """The reply to a standard query with one question; None for anything else."""
    if len(query) < _HEADER_BYTES or query[2] & 0xF8 or query[4:6] != b"\0\1":
        return None
    end = _HEADER_BYTES
    while end < len(query) and 0 < query[end] < 64:
        end += query[end] + 1
    if end + 5 > len(query) or query[end]:
        return None
    question = query[_HEADER_BYTES : end + 5]
    # Other types (AAAA, HTTPS) get an empty answer, so the phone doesn't wait for one.
    found = question[-4:] == b"\0\1\0\1"
    header = query[:2] + bytes((0x84 | query[2] & 1, 0x80, 0, 1, 0, found, 0, 0, 0, 0))
    record = _RECORD + bytes([int(part) for part in address.split(".")]) if found else b""
    return header + question + record


async def serve(udp: "socket", address: str) -> None:
    stream = asyncio.StreamReader(udp)  # type: ignore[arg-type,call-arg,unused-ignore]
    while True:
        await stream.read(0)  # asyncio has no datagrams: this waits for one and leaves it unread
        try:
            query, sender = udp.recvfrom(_MAX_QUERY_BYTES)
            reply = answer(query, address)
            if reply:
                udp.sendto(reply, sender)
        except OSError:
            pass  # the phone asks again
        await asyncio.sleep_ms(10)  # a flood gets no more of the processor than this

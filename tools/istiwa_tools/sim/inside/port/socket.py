"""`socket`. No address that the firmware names ever reaches the host's network stack.

Outgoing UDP goes to the simulator's servers by port number alone, or nowhere. Outgoing TCP fails.
A port that the firmware binds becomes a free port on loopback.
"""

import errno

from .. import events, loopback, servers, timeline, world
from . import network
from .select import POLLIN, POLLOUT, poll

if False:  # types only
    from typing import Any

    Address = tuple[str, int]

AF_INET, SOCK_STREAM, SOCK_DGRAM = 2, 1, 2
SOL_SOCKET, SO_REUSEADDR = (0xFFF, 4) if world.esp32 else (1, 4)

_DEAD_DNS_US = 7_000_000
_QUEUED_DATAGRAMS = 4

# The rp2 port's lwIP (extmod/lwip-include/lwipopts_common.h). A socket's send buffer is eight
# whole segments. All sockets share a heap, which is taken to have no room for a ninth of any size.
_SEGMENT_BYTES, _SEGMENTS = 800, 8
_RETRY_US, _RETRIES = 50_000, 200
ack_us = 2000  # how long the phone takes to acknowledge a segment
_segments: "list[list[Any]]" = []  # each with its socket, its size, and when it is acknowledged


def _is_numeric(host: str) -> bool:
    parts = host.split(".")
    return len(parts) == 4 and all(part.isdigit() and int(part) < 256 for part in parts)


def getaddrinfo(host: str, port: int, family: int = 0, type: int = 0, *rest: int) -> "list[Any]":
    found: str | None = host or "0.0.0.0"
    if host and not _is_numeric(host):
        works = network.link_works() and world.conditions["internet"] and world.conditions["dns"]
        wait = timeline.stall if world.esp32 else timeline.spend
        wait(2000 * world.conditions["delay_ms"] if works else _DEAD_DNS_US, True)
        found = servers.resolve(host) if works else None
    if not found:
        raise OSError(-202 if world.esp32 else -2)
    return [(AF_INET, type or SOCK_STREAM, 0, "", (found, port))]


def _checked(address: "Address") -> "Address":
    if not _is_numeric(address[0] or "0.0.0.0"):
        raise ValueError("invalid arguments")
    return address


class _Socket:
    def __init__(self, host_socket: "Any" = None) -> None:
        self.host_socket = host_socket
        self._timeout_ms = -1

    def setblocking(self, blocking: bool) -> None:
        self.settimeout(None if blocking else 0)

    def settimeout(self, timeout_s: "float | None") -> None:
        self._timeout_ms = -1 if timeout_s is None else int(timeout_s * 1000)

    def setsockopt(self, level: int, option: int, value: "Any") -> None:
        """The host's sockets are set up already."""

    def _wait(self) -> None:
        if self._timeout_ms:
            waiter = poll()
            waiter.register(self, POLLIN)
            if not waiter.poll(self._timeout_ms):
                raise OSError(errno.ETIMEDOUT)

    def bind(self, address: "Address") -> None:
        port = _checked(address)[1]
        protocol = "tcp" if isinstance(self, _Stream) else "udp"
        key = f"{protocol} {port}"  # the same host port each time, and after a reset
        self.host_socket, host_port = loopback.bound(protocol == "tcp", world.kept.get(key, 0))
        self.host_socket.setblocking(False)
        world.kept[key] = host_port
        events.emit("listen", protocol=protocol, port=port, address=f"{loopback.HOST}:{host_port}")

    def close(self) -> None:
        if self.host_socket:
            self.host_socket.close()


class _Stream(_Socket):
    def listen(self, backlog: int = 2) -> None:
        """`bind` has done so."""

    def connect(self, address: "Address") -> None:
        raise OSError(errno.EHOSTUNREACH)

    def accept(self) -> "tuple[_Stream, Address]":
        self._wait()
        host_socket, _ = self.host_socket.accept()
        phone = network.phone_address()
        if not phone:
            host_socket.close()
            raise OSError(errno.EAGAIN)
        host_socket.setblocking(False)
        return (_Stream if world.esp32 else _LwipStream)(host_socket), (phone, 50000)

    def __getattr__(self, name: str) -> "Any":
        if name not in ("read", "readinto", "readline", "recv", "send", "sendall", "write"):
            raise AttributeError(name)
        if name.startswith("re"):
            self._wait()
        return getattr(self.host_socket, name)


class _LwipStream(_Stream):
    """A connection on the rp2 port."""

    host_mask = POLLIN

    def _room(self) -> int:
        unsent: int = sum(s[1] for s in _segments if s[0] is self and s[2] > timeline.now)
        return _SEGMENTS * _SEGMENT_BYTES - unsent

    def ioctl(self, request: int, mask: int) -> int:
        return mask & POLLOUT if self._room() else 0

    def _queue(self, size: int) -> bool:
        """As tcp_write: False if the heap has no room for it."""
        _segments[:] = [segment for segment in _segments if segment[2] > timeline.now]
        own = [segment for segment in _segments if segment[0] is self]
        # The first segment left at once. Nagle's rule holds back a later short one, to be filled.
        filled = min(size, _SEGMENT_BYTES - own[-1][1]) if len(own) > 1 else 0
        starts = range(filled, size, _SEGMENT_BYTES)
        if len(_segments) + len(starts) > _SEGMENTS:
            return False
        if filled:
            own[-1][1] += filled
        for start in starts:
            _segments.append([self, min(_SEGMENT_BYTES, size - start), timeline.now + ack_us])
        timeline.after(ack_us, lambda: None)  # wakes whoever waits to write
        return True

    def write(self, data: bytes) -> "Any":
        """As lwip_tcp_send in extmod/modlwip.c: it waits for memory even if told not to block."""
        size = min(len(data), self._room())
        if not size:
            return None
        for _ in range(_RETRIES):
            if self._queue(size):
                return self.host_socket.write(data[:size])
            timeline.spend(_RETRY_US, True)
        raise OSError(errno.ENOMEM)

    send = sendall = write

    def read(self, size: int) -> "Any":
        self._wait()
        data = self.host_socket.read(size)
        if data == b"":  # the phone's FIN acknowledges all that came before
            _segments[:] = [segment for segment in _segments if segment[0] is not self]
        return data


class _Datagrams(_Socket):
    def __init__(self) -> None:
        super().__init__()
        self._inbox: list[tuple[bytes, Address]] = []
        self._peer: Address | None = None
        self._phone: tuple[Address, Any] | None = None  # the last one heard, and its host address

    def ioctl(self, request: int, mask: int) -> int:
        return mask & ((0 if self.host_socket else POLLOUT) | (POLLIN if self._inbox else 0))

    def connect(self, address: "Address") -> None:
        self._peer = _checked(address)

    def sendto(self, data: bytes, address: "Address") -> int:
        def deliver(reply: bytes) -> None:
            if network.link_works() and len(self._inbox) < _QUEUED_DATAGRAMS:
                self._inbox.append((reply, address))

        host, port = _checked(address)
        if self._phone and address == self._phone[0]:
            self.host_socket.sendto(data, self._phone[1])
        elif not network.station.isconnected():
            raise OSError(errno.EHOSTUNREACH)
        elif port in servers.by_port and network.link_works():
            servers.by_port[port].ask(bytes(data), host, deliver)
        return len(data)

    def send(self, data: bytes) -> int:
        if not self._peer:
            raise OSError(errno.ENOTCONN)
        return self.sendto(data, self._peer)

    write = send

    def recvfrom(self, size: int) -> "tuple[bytes, Address]":
        self._wait()
        if self._inbox:
            data, address = self._inbox.pop(0)
            return data[:size], address
        if not self.host_socket:
            raise OSError(errno.EAGAIN)
        data, host_address = self.host_socket.recvfrom(size)
        self._phone = ((network.phone_address() or "0.0.0.0", 50000), host_address)
        return data, self._phone[0]

    def recv(self, size: int) -> bytes:
        return self.recvfrom(size)[0]

    def read(self, size: int) -> "bytes | None":
        try:
            return self.recv(size) if size else b""
        except OSError as error:
            if error.errno != errno.EAGAIN:
                raise
            return None


def socket(family: int = AF_INET, type: int = SOCK_STREAM, protocol: int = 0) -> _Socket:
    if family != AF_INET or type not in (SOCK_STREAM, SOCK_DGRAM):
        raise OSError(errno.EINVAL)
    return _Stream() if type == SOCK_STREAM else _Datagrams()

"""The only place where the simulator makes host sockets. Every one of them is on 127.0.0.1."""

import errno
import os
import socket

if False:  # types only
    from typing import Any

HOST = "127.0.0.1"
_urandom = os.urandom


def address(port: int) -> "Any":
    return socket.getaddrinfo(HOST, port)[0][-1]


def bound(stream: bool, wanted_port: int = 0) -> "tuple[Any, int]":
    """A socket and its port: the wanted one if that is free. A TCP socket is already listening."""
    while True:
        # MicroPython can't ask which port it was given, so pick one from below the kernel's range.
        port = wanted_port or 20000 + int.from_bytes(_urandom(2), "big") % 12000
        made = socket.socket(socket.AF_INET, socket.SOCK_STREAM if stream else socket.SOCK_DGRAM)
        try:
            if stream:
                made.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
            made.bind(address(port))
            if stream:
                made.listen(64)
            return made, port
        except OSError as error:
            made.close()
            if not wanted_port and error.errno != errno.EADDRINUSE:
                raise
            wanted_port = 0

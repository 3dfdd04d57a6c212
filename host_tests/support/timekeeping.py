"""Helpers for the tests of timekeeping and the network."""

import socket


def udp_on_loopback():
    sock = socket.socket(socket.AF_INET, socket.SOCK_DGRAM)
    sock.bind(("127.0.0.1", 0))
    return sock

"""MicroPython: stands in for the network stack. A phone asks for the page; UDP goes nowhere."""

import io
import time

AF_INET = SOCK_DGRAM = SOL_SOCKET = SO_REUSEADDR = 2
_PHONE_AT_MS = 6000
_POLL, _READABLE, _WRITABLE = 3, 1, 4
_requests = [b"GET %s HTTP/1.0\r\nHost: 192.168.1.50\r\n\r\n" % p for p in (b"/api/hello", b"/")]


def getaddrinfo(*address):
    return [(AF_INET, address)]


class socket(io.IOBase):
    def __init__(self, *_):
        self.request = self.listening = None

    def send(self, *_):
        pass

    setblocking = setsockopt = bind = connect = close = send

    def listen(self, _backlog):
        self.listening = True

    def accept(self):
        client = socket()
        client.request = _requests.pop()
        return client, ("192.168.1.7", 1)

    def ioctl(self, request, events):
        calling = _requests and time.ticks_ms() > _PHONE_AT_MS
        readable = calling if self.listening else self.request is not None
        return events & (_READABLE * bool(readable) | _WRITABLE) if request == _POLL else -1

    def read(self, _size):
        data, self.request = self.request, b""
        return data

    def readinto(self, _buffer):
        return 0

    def write(self, data):
        if bytes(data[:12]) == b"HTTP/1.0 200":
            print("served")
        return len(data)

"""MicroPython: stands in for the network stack. A phone asks for the page; UDP goes nowhere."""

import io

AF_INET = SOCK_DGRAM = SOL_SOCKET = SO_REUSEADDR = 2
_POLL, _READABLE, _WRITABLE = 3, 1, 4
requests = []  # the paths that a phone is waiting to ask for
asked = served = 0  # datagrams sent; replies that were sent whole


def getaddrinfo(*address):
    return [(AF_INET, address)]


class socket(io.IOBase):
    def __init__(self, *_):
        self.request = self.listening = self.left = None

    def close(self, *_):
        pass

    setblocking = setsockopt = bind = connect = close

    def send(self, _datagram):
        global asked
        asked += 1

    def listen(self, _backlog):
        self.listening = True

    def accept(self):
        client = socket()
        client.request = b"GET %s HTTP/1.0\r\nHost: 192.168.1.50\r\n\r\n" % requests.pop()
        return client, ("192.168.1.7", 1)

    def ioctl(self, request, events):
        readable = requests if self.listening else self.request is not None
        return events & (_READABLE * bool(readable) | _WRITABLE) if request == _POLL else -1

    def read(self, _size):
        data, self.request = self.request, b""
        return data

    def readinto(self, _buffer):
        return 0

    def write(self, data):
        global served
        if self.left is None:
            head = bytes(data).split(b"\r\n\r\n")[0]
            assert head.startswith(b"HTTP/1.0 200"), head
            self.left = len(head) + 4 + int(head.split(b"Content-Length:")[1].split()[0])
        self.left -= len(data)
        served += not self.left
        return len(data)

"""DNS messages for one IPv4 address, as in RFC 1035. Pure.

The ports' own `getaddrinfo` blocks for longer than the watchdog allows when a server is dead.
"""

from istiwa import const

_HEADER_BYTES = const(12)
_A_IN = const(b"\x00\x01\x00\x01")


def request(host: str, token: bytes) -> bytes:
    message = token + b"\x01\x00\x00\x01" + bytes(6)  # recursion desired, one question
    for label in host.rstrip(".").encode().split(b"."):
        if not 0 < len(label) < 64:
            raise ValueError("bad name: a label is empty or too long")
        message += bytes((len(label),)) + label
    return message + b"\x00" + _A_IN


def answers(reply: bytes, request: bytes) -> bool:
    return len(reply) >= _HEADER_BYTES and reply[:2] == request[:2] and reply[2] >> 7 == 1


def parse(reply: bytes, request: bytes) -> str:
    """The first address in a reply that `answers`. The server has followed any aliases."""
    at = len(request)
    # A standard query's reply, with no error, and with our one question.
    sound = not (reply[2] & 0x78 or reply[3] & 15) and reply[4:6] == request[4:6]
    if sound and reply[_HEADER_BYTES:at].lower() == request[_HEADER_BYTES:].lower():
        try:
            for _ in range(reply[6] << 8 | reply[7]):
                while 0 < reply[at] < 64:  # a name ends in a zero, or in a two-byte pointer
                    at += reply[at] + 1
                if 0 < reply[at] < 0xC0:
                    break
                at += 2 if reply[at] else 1
                size = reply[at + 8] << 8 | reply[at + 9]
                if reply[at : at + 4] == _A_IN and size == 4:
                    return "{}.{}.{}.{}".format(*reply[at + 10 : at + 14])
                at += 10 + size
        except IndexError:  # cut short
            pass
    raise ValueError("no address in the reply")

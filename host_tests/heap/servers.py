"""What an honest name server and time server reply."""

import struct
import zlib

_NTP_AT_2000_S = 3_155_673_600


def question(name):
    labels = b"".join(bytes([len(label)]) + label for label in name.encode().split(b"."))
    return struct.pack(">6H", 7, 0x100, 1, 0, 0, 0) + labels + b"\0\0\1\0\1"


def address(asked):
    head = asked[:2] + struct.pack(">5H", 0x8180, 1, 1, 0, 0)
    host = 198, 51, 100, zlib.crc32(asked[12:]) % 254 + 1
    return head + asked[12:] + struct.pack(">HHHIH4B", 0xC00C, 1, 1, 300, 4, *host)


def time(asked, now_us):
    now = ((now_us + _NTP_AT_2000_S * 10**6 << 32) // 10**6 % 2**64).to_bytes(8)
    return struct.pack(">BBBbIII", 0x24, 2, 6, -20, 131, 66, 1) + now + asked[40:48] + now + now

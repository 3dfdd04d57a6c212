"""SNTP version 4 packets, as in RFC 4330. Pure."""

from struct import unpack_from

from istiwa import const
from istiwa.timekeeping import FIRST_UTC_S, LAST_UTC_S

_VERSION = const(4)
_CLIENT = const(3)
_SERVER = const(4)
_UNSYNCHRONISED = const(3)
_ONE_SECOND = const(0x10000)  # in the 16.16 format of the root delay and dispersion
_NTP_AT_2000_S = const(3_155_673_600)


class Kiss(ValueError):
    """A kiss-o'-death: the server wants fewer requests, or none. `str()` is its code."""


def request(token: bytes) -> bytes:
    """Eight random bytes stand for the transmit time: only who saw them can answer."""
    return bytes((_VERSION << 3 | _CLIENT,)) + bytes(39) + token


def answers(reply: bytes, request: bytes) -> bool:
    return len(reply) >= 48 and reply[0] & 7 == _SERVER and reply[24:32] == request[40:]


def utc_ms(reply: bytes, at: int) -> int:
    seconds, fraction = unpack_from(b"!II", reply, at)
    utc_s: int = (seconds - _NTP_AT_2000_S) & 0xFFFFFFFF  # which carries over 2036
    if not (seconds or fraction) or not FIRST_UTC_S <= utc_s < LAST_UTC_S:
        raise ValueError("bad time")
    return utc_s * 1000 + int((fraction * 1000 + 0x80000000) >> 32)


def parse(reply: bytes, span_ms: int) -> tuple[int, int]:
    """UTC when a reply that `answers` arrived, `span_ms` after the request; its greatest error."""
    if reply[1] == 0:
        code = bytes(byte for byte in reply[12:16] if 64 < byte < 91).decode()
        if code or reply[0] >> 6 != _UNSYNCHRONISED:
            raise Kiss("kiss " + code)
    delay, dispersion = unpack_from(b"!iI", reply, 4)
    if (
        reply[0] >> 6 == _UNSYNCHRONISED
        or reply[1] > 15
        or max(abs(delay), dispersion) >= _ONE_SECOND
    ):
        raise ValueError("unsynchronised")
    if not 3 <= reply[0] >> 3 & 7 <= _VERSION:
        raise ValueError("bad version")
    sent_ms = utc_ms(reply, 40)
    held_ms = sent_ms - utc_ms(reply, 32)
    if not 0 <= held_ms <= span_ms + 2:  # both ends count in whole ms
        raise ValueError("bad time")
    one_way_ms = max(0, span_ms - held_ms) // 2
    return sent_ms + one_way_ms, one_way_ms + 2

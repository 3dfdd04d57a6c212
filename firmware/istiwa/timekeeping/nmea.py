"""The time in a GPS receiver's RMC sentence. Pure."""

from istiwa import const
from istiwa.hisab.civil import day_number, is_date

_ROLLOVER_MS = const(7168 * 86_400_000)  # GPS counts 1024 weeks, then starts again
_TIME = const(1)
_STATUS = const(2)
_DATE = const(9)
_MODE = const(12)


def fields(line: bytes) -> list[bytes] | None:
    """Those of any sentence whose checksum holds."""
    body, _, checksum = line[line.rfind(b"$") + 1 :].rstrip().partition(b"*")
    parity = 0
    for byte in body:
        parity ^= byte
    if b"$" in line and checksum.upper() == f"{parity:02X}".encode():
        return body.split(b",")
    return None


def _pairs(text: bytes) -> tuple[int, int, int]:
    number = int(text.decode())
    return number // 10000, number // 100 % 100, number % 100


def rmc_utc_ms(sentence: list[bytes]) -> int | None:
    """None unless it is RMC, from any talker, with a fix. It may be whole rollovers early."""
    if len(sentence) <= _DATE or sentence[0][2:] != b"RMC" or sentence[_STATUS] != b"A":
        return None
    if sentence[0][:1] == b"P":  # a maker's own sentence, such as Garmin's PGRMC
        return None
    if len(sentence) > _MODE and sentence[_MODE] in (b"E", b"M", b"N", b"S"):  # not from the sky
        return None
    time, _, fraction = sentence[_TIME].partition(b".")
    date = sentence[_DATE]
    if len(time) != 6 or len(date) != 6 or not (time + date + fraction).isdigit():
        return None
    hour, minute, second = _pairs(time)
    day, month, year = _pairs(date)
    if hour > 23 or minute > 59 or second > 59 or not is_date(2000 + year, month, day):
        return None
    minutes = (day_number(2000 + year, month, day) * 24 + hour) * 60 + minute
    return (minutes * 60 + second) * 1000 + int((fraction + b"000")[:3].decode())


def unrolled_ms(utc_ms: int, earliest_ms: int) -> int:
    """The one time in the 19.6 years from `earliest_ms` that a receiver would give as `utc_ms`."""
    if utc_ms - earliest_ms > 3 * _ROLLOVER_MS:  # its two-digit year meant 1980 to 1999
        utc_ms -= 36525 * 86_400_000
    return utc_ms + max(0, -((utc_ms - earliest_ms) // _ROLLOVER_MS)) * _ROLLOVER_MS

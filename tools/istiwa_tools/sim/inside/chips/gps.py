"""What a GPS module says each second, in NMEA 0183."""

from .calendar import to_fields

LATENCY_US = 60_000  # from the second that a burst names to its first byte

_ROLLOVER_S = 1024 * 7 * 86400
_POSITION = "0610.2100,S,10649.8900,E"


def _sentence(body: str) -> str:
    checksum = 0
    for byte in body.encode():
        checksum ^= byte
    return f"${body}*{checksum:02X}\r\n"


def burst(second: int, mode: str) -> bytes:
    """`mode` is "fix", "no_fix", or "rollover" for a module whose week counter has wrapped."""
    year, month, day, hour, minute, second = to_fields(
        second - (_ROLLOVER_S if mode == "rollover" else 0)
    )
    time, date = f"{hour:02}{minute:02}{second:02}.00", f"{day:02}{month:02}{year % 100:02}"
    if mode == "no_fix":
        bodies = [f"GPRMC,{time},V,,,,,,,{date},,,N", f"GPGGA,{time},,,,,0,00,99.99,,,,,,"]
    else:
        bodies = [
            f"GPRMC,{time},A,{_POSITION},0.012,,{date},,,A",
            f"GPGGA,{time},{_POSITION},1,08,1.02,12.0,M,18.4,M,,",
        ]
    return "".join([_sentence(body) for body in bodies]).encode()

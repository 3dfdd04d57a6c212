"""A job: the room's temperature, from the sensor with which a DS3231 corrects its crystal."""

from istiwa import const

if False:  # types only
    from typing import Any

_ADDRESS = const(0x68)
_TEMPERATURE = const(0x11)  # whole degrees with a sign, then quarters in the top two bits


async def run(rtc: "dict[str, Any]") -> None:
    """`rtc["live"]` is the view's `live` and the correction. No reading leaves the page out."""
    live, offset = rtc["live"]
    try:
        # I²C has no checksum, so it is read twice.
        data, again = [rtc["i2c"].readfrom_mem(_ADDRESS, _TEMPERATURE, 2) for _ in range(2)]
    except OSError:
        live.pop("temperature", None)
        return
    if data == again:
        # Changed in its place, since a new value in `live` would start the round again.
        live.setdefault("temperature", [0])[0] = (data[0] ^ 128) - 128 + (data[1] >> 7) + offset

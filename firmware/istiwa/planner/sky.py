"""Finds the eclipses and the yearly rashdul kiblat that are near. Most plans have neither.

hisab/eclipses.txt has a line of base64 for every eclipse of the Sun, and of the Moon by the umbra,
to 2099: its middle, in minutes since 2000; half its length; its body's declination and Greenwich
hour angle; and for the Sun, Bessel's x and y, their change in an hour, and the penumbra's radius.
Those are in 10,000ths of a radian, or of the Earth's radius. engine/eclipses_build.py writes it.
"""

import struct
from binascii import a2b_base64

from istiwa import asset, const

if False:  # types only
    from collections.abc import Generator

ECLIPSE_FORMAT = const("<i8h")
_LINE_BYTES = const(29)
LEAD_DAYS = const(3)
# The Sun over the Ka'bah, and over its antipode: the day in 2000 and the year's length less 365,
# both in 100,000ths of a day; and the minute in UT. Fitted to engine/qibla.py.
_OVERHEAD = const(b"14780327 24242 558,19664250 24100 567,1288350 24100 1289,33222990 24324 1269")


def steps(wanted: range) -> "Generator[None, None, list[tuple[int, ...]]]":
    """Rows of the table. A rashdul kiblat is one with no length, and the Sun's place."""
    first, last, found = (wanted[0] - 1) * 1440, (wanted[-1] + LEAD_DAYS + 2) * 1440, []
    with open(asset("istiwa/hisab/eclipses.txt"), "rb") as file:
        while data := file.read(8 * _LINE_BYTES):
            yield
            for line in data.split()[::-1]:
                row = struct.unpack(ECLIPSE_FORMAT, a2b_base64(line))
                if row[0] < first:
                    break
                found.append(row)
            if found and max(found)[0] > last:
                break
    for at, line in enumerate(_OVERHEAD.split(b",")):
        day, length, minute = map(int, line.split())
        for year in range(wanted[0] // 366, wanted[-1] // 365 + 2):
            minutes = (365 * year + (day + length * year) // 100_000) * 1440 + minute
            found.append((minutes, 0) + ((3739, -6951) if at < 2 else (-3739, 24465)))
    return [row for row in found if first <= row[0] <= last]

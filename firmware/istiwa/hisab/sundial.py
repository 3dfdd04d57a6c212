"""Istiwa' time, in which the sun crosses the meridian at 12:00."""

from istiwa.hisab.fixed import degrees
from istiwa.hisab.sun import lean

if False:  # types only
    from collections.abc import Generator


def steps(longitude: float, days: range) -> "Generator[None, None, list[int]]":
    """The ms by which it is ahead of UTC, at 00:00 UTC of each day.

    Between two of them a straight line is good to a tenth of a second.
    """
    values = []
    for day in days:
        yield
        values.append(degrees(longitude) + lean(day, (0,))[0][1])
    return values

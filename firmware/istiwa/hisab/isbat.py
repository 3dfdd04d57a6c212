"""Whether the months that a mosque has moved can all start where it says."""

from istiwa import BadInput
from istiwa.hisab.hijri import Hijri

if False:  # types only
    from collections.abc import Generator
    from typing import Any


def check(settings: "dict[str, Any]") -> None:
    """Raises BadInput if two moves leave a month between them without 29 or 30 days."""
    moved = Hijri(settings).moved if settings["hijri_moves"] else []
    for (before, first_day), (index, day) in zip(moved, moved[1:]):
        year, month, months = index // 12, index % 12 + 1, index - before
        if not months:
            message = "hijri_moves names month %d of %d twice" % (month, year)
            raise BadInput(message, "hijri_move_twice", "hijri_moves", (year, month))
        if not 29 * months <= day - first_day <= 30 * months:
            other = (before // 12, before % 12 + 1)
            message = (
                "hijri_moves: month %d of %d and month %d of %d would start %d days apart, but"
                " every month has 29 or 30: change or remove one of the two moves"
            ) % (other[1], other[0], month, year, day - first_day)
            raise BadInput(message, "hijri_move", "hijri_moves", (year, month) + other)


def steps(settings: "dict[str, Any]") -> "Generator[None]":
    yield
    check(settings)

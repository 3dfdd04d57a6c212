"""Writes who serves on each Friday, or on each night of tarawih."""

from array import array
from binascii import crc32

from istiwa.hisab.civil import civil_date, weekday
from istiwa.planner.messages import record
from istiwa.planner.words import Words, seconds

if False:  # types only
    from collections.abc import Callable, Generator
    from typing import Any


def _rows(key: str, day: int, hijri: int) -> "tuple[str, ...]":
    """How the rows that are for `day` begin, those that win first. None, if nobody serves."""
    date = civil_date(day)
    text = "{}-{:02}-{:02}".format(*date)
    if key == "officers":
        name = "legi pahing pon wage kliwon".split()[day % 5]
        return (text, name, str((date[2] + 6) // 7), "") * (weekday(day) == 4)
    name = "monday tuesday wednesday thursday friday saturday sunday".split()[weekday(day)]
    return (text, str(hijri & 31), name, "") * (hijri >> 5 & 15 == 9)


def steps(
    settings: "dict[str, Any]",
    key: str,
    almanac: "Any",
    words: list[bytes],
    write: "Callable[[str], int]",
    wanted: range,
) -> "Generator[None, None, array[int]]":
    """A record for each half day: Thursday's evening and Friday's day, or both of tarawih's."""
    word, items, friday = Words(words), settings[key], key == "officers"
    names = ("khatib imam muadzin bilal" if friday else "imam speaker").split()
    found, index = array("H", bytes(4 * len(wanted))), array("I", bytes(4 * len(items)))
    for at, row in enumerate(items):
        yield
        index[at] = crc32(row[0].encode())  # the texts would need too long a block
    for day in range(wanted[0], wanted[-1] + 1 + friday):
        yield
        values, hijri = [""] * len(names), almanac[day][10]
        for start in _rows(key, day, hijri):
            crc = crc32(start.encode())
            for at in [at for at, value in enumerate(index) if value == crc][:1]:
                yield
                row = items[at][1:] + [""] * len(names)
                values = [value or row[at].strip() for at, value in enumerate(values)]
        if any(values):
            text = word(key)[0].format(hijri & 31)
            for name, value in zip(names, values):
                text += f" - {word(name)[0]}: {value}" * bool(value)
            address = (yield from record(text, seconds(settings, key), write))[0]
            first = 2 * (day - wanted[0]) - friday
            for at in range(max(first, 0), min(first + 2, len(found))):
                found[at] = address
    return found

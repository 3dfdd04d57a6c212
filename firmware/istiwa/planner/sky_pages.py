"""Words what sky.py has found, where the place can see it. A minute's accuracy will do."""

from array import array
from math import cos, sin

from istiwa import const
from istiwa.planner.days import Days
from istiwa.planner.sky import LEAD_DAYS
from istiwa.planner.words import Words, hours, message, page, seconds, shown_time, turns

if False:  # types only
    from collections.abc import Callable, Generator
    from typing import Any

_STRIDE_MIN = const(5)  # an eclipse that is seen for less may be passed over
_COUNT_MIN = const(10)
_NOW_MIN = const(3)  # for which a shadow still serves


def _seen(settings: "dict[str, Any]", row: "tuple[int, ...]", minute: int) -> bool:
    """By Bessel's method, `minute` after the row's."""
    solar = len(row) > 4 and row[8]
    north, declination = settings["latitude"] / 57.29578, row[2] / 1e4
    angle = (
        row[3] / 1e4 + settings["longitude"] / 57.29578 + minute * (0.004364 if solar else 0.00422)
    )
    x, y = cos(north) * sin(angle), cos(north) * cos(angle)
    height = sin(north) * sin(declination) + y * cos(declination)
    if not solar:  # the Moon rises at its parallax less 50′; a shadow needs the Sun 2° up
        return bool(height > (0.002 if row[1] else 0.035))
    size = 1 + 0.00335 * sin(north) ** 2  # the Earth is flattened
    y = 0.99331 * sin(north) * cos(declination) - y * sin(declination)
    x = (row[4] + row[6] * minute / 60) / 1e4 - x * size
    y = (row[5] + row[7] * minute / 60) / 1e4 - y * size
    return bool(height > -0.0145 and x * x + y * y < (solar / 1e4 - 0.0047 * height) ** 2)


def steps(
    settings: "dict[str, Any]",
    almanac: "Any",
    words: list[bytes],
    write: "Callable[[str], int]",
    wanted: range,
    rows: "list[tuple[int, ...]]",
) -> "Generator[None, None, list[array[int]]]":
    """A record, or 0, for each half day: of its notices, and of what takes over the idle time."""
    days, word = Days(settings, almanac), Words(words)
    found = [array("H", bytes(4 * len(wanted))) for _ in range(2)]
    for row in rows:
        values: list[int] = []
        for minute in list(range(-row[1], row[1], _STRIDE_MIN)) + [row[1]]:
            yield
            if _seen(settings, row, minute):
                values = [values[0] if values else minute, minute]
        if not values:
            continue
        for at, step in enumerate((-1, 1)):
            while abs(values[at] + step) <= row[1] and _seen(settings, row, values[at] + step):
                values[at] += step
                yield
        first, last = [60 * (row[0] + minute) for minute in values]
        times = shown_time(days, first), shown_time(days, last)
        first, last = days.local_s(first) // 60, days.local_s(last) // 60
        kind = (2 if row[8] else 3) if row[1] else int(row[2] < 0)
        for day in range(first // 1440 - LEAD_DAYS, last // 1440 + 1):
            if day not in wanted:
                continue
            yield
            index, left, end = 2 * (day - wanted[0]), first // 1440 - day, last - 1440 * day
            text = word("sky_when", max(0, min(left, 2)))[0].format(left)
            text = message(word("sky", kind)[0].format(text, *times), seconds(settings, "sky"))
            texts = [turns([write(text)], hours(0, min(end, 1440))), ""]
            texts[0] += turns([found[0][index]] if found[0][index] else ())
            if not (row[1] or left):
                name = "%d %d" % (end - _COUNT_MIN, end)
                texts[1] = page("pair", 4, word("qibla"), word("count"), name) + page(
                    "end", 0, name=name
                )
                name = "%d %d" % (end, end + _NOW_MIN)
                texts[1] += page("message", 4, " ", word("qibla_now", kind), name)
                texts[1] += page("end", 0, name=name)
            for at, text in enumerate(texts):
                if text:
                    found[at][index] = found[at][index + 1] = write(text)
    return found

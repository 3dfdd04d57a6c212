"""What the clock would show today with settings that are not saved yet."""

from istiwa.hisab import PRAYERS, TIMES
from istiwa.hisab.civil import iso_date
from istiwa.hisab.hijri import Hijri
from istiwa.planner.days import Days

if False:  # types only
    from collections.abc import Generator
    from typing import Any

    from istiwa.settings import Settings


def steps(
    settings: "Settings", almanac: "Any", utc_s: int
) -> "Generator[None, None, dict[str, Any]]":
    """`almanac` has the days around `utc_s`, or none for a clock with no place."""
    days = Days(settings, almanac)
    offset_s = days.zone.offset_s(utc_s)
    day = (utc_s + offset_s) // 86400
    yield
    moved, unmoved = Hijri(settings), Hijri(dict(settings, hijri_moves=[]))
    date = moved.date(day)
    index = 12 * date[0] + date[1] - 1
    result: dict[str, Any] = {
        "date": iso_date(day),
        "offset_s": offset_s,
        "hijri": date,
        "hijri_now": date,
        "months": [],
        "times": None,
    }
    for at in range(index - 1, index + 4):
        yield
        entry = {"start": iso_date(unmoved.start(at)), "actual": iso_date(moved.start(at))}
        result["months"].append(dict(entry, year=at // 12, month=at % 12 + 1))
    if almanac:
        yield
        today = days.get(day)
        yield
        result["hijri_now"] = today.hijri[utc_s >= today.utc_s("maghrib")]
        result["times"] = {name: days.time(today.utc_s(name)) for name in TIMES}
        result["jumat"] = today.jumat
        result["estimated"] = [name for at, name in enumerate(TIMES) if today.estimated >> at & 1]
        result["listed"] = [name for at, name in enumerate(TIMES) if today.listed >> at & 1]
        result["iqomah"] = {}
        for at, name in enumerate(PRAYERS):
            yield
            if not (today.jumat and name == "zuhur"):
                result["iqomah"][name] = days.time(days.iqomah_s(day * 5 + at))
    return result

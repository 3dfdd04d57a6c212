"""What the clock would show with settings that are not saved yet."""

import asyncio

from istiwa.hisab import TIMES
from istiwa.hisab.civil import civil_date
from istiwa.hisab.hijri import Hijri
from istiwa.planner.days import Days

if False:  # types only
    from typing import Any

    from istiwa.settings import Settings

_MONTHS_OFFERED = 4


def _iso(day: int) -> str:
    return "{}-{:02}-{:02}".format(*civil_date(day))


def _month_starts(settings: "Settings", day: int) -> "list[dict[str, object]]":
    """This Hijri month and the next ones, as the calendar has them before any move."""
    calendar = Hijri(dict(settings, hijri_moves=[]))
    months: list[dict[str, object]] = []
    for _ in range(_MONTHS_OFFERED):
        year, month, date = calendar.date(day)
        day -= date - 1
        months.append({"year": year, "month": month, "start": _iso(day)})
        day += 31
    return months


async def preview(settings: "Settings", utc_s: int) -> "dict[str, Any]":
    days = Days(settings)
    offset_s = days.zone.offset_s(utc_s)
    day = (utc_s + offset_s) // 86400
    await asyncio.sleep(0)
    result: dict[str, Any] = {
        "date": _iso(day),
        "offset_s": offset_s,
        "hijri": days.hijri.date(day),
        "months": _month_starts(settings, day),
        "times": None,
    }
    if days.placed:
        await asyncio.sleep(0)
        today = days.get(day)
        result["times"] = {
            name: "{:02}:{:02}".format(*divmod(at, 60))
            for name, at in zip(TIMES, today.local_minutes)
        }
        result["jumat"] = today.jumat
        result["estimated"] = [name for i, name in enumerate(TIMES) if today.estimated >> i & 1]
    return result

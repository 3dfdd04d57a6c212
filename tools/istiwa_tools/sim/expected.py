"""When a clock ought to sound, by the timetable that `istiwa times` prints."""

from datetime import date, datetime, timedelta
from typing import Any

from istiwa.hisab import PRAYERS, TIMES
from istiwa.hisab.schedule import Timetable
from istiwa_tools.dates import to_day
from istiwa_tools.geo.zones import EPOCH


def adzans(settings: dict[str, Any], first: date, days: int) -> list[tuple[datetime, str]]:
    timetable = Timetable(settings)
    return [
        (EPOCH + timedelta(minutes=minute), name)
        for day in range(to_day(first), to_day(first) + days)
        for name, minute in zip(TIMES, timetable.day(day).minutes, strict=True)
        if name in PRAYERS
    ]

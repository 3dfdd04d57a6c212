"""Made-up timetables of a mosque's own: near the sun, but equal to no method."""

import datetime
from functools import cache

from istiwa import settings
from istiwa.hisab import TIMES
from istiwa.hisab.schedule import Timetable
from istiwa_tools import dates
from istiwa_tools.reports.notation import wall_time

LONDON = ("--lat", "51.5175", "--lon", "-0.0653", "--tz", "Europe/London")
IN_LONDON = {
    "latitude": 51.5175,
    "longitude": -0.0653,
    "zone": "Europe/London",
    "zone_rule": "GMT0BST,M3.5.0/1,M10.5.0",
    "method": "moonsighting",
}
IN_JAKARTA = {"latitude": -6.17, "longitude": 106.83}
SIX = ("subuh", "terbit", "zuhur", "asar", "maghrib", "isya")


@cache
def _rows(changes, first, days, uneven):
    timetable = Timetable(settings.updated(settings.defaults(), dict(changes)))
    rows = []
    start = dates.to_day(datetime.date.fromisoformat(first))
    for day in range(start, start + days):
        minutes = timetable.day(day).minutes
        own = [
            minute - day * 1440 + 1 + uneven * (day + at) % 2 for at, minute in enumerate(minutes)
        ]
        times = (wall_time(timetable.zone, day, minute * 60000)[:5] for minute in own)
        rows.append({"date": str(dates.from_day(day)), **dict(zip(TIMES, times, strict=True))})
    return rows


def rows(changes, first, days, uneven=True):
    """Each day's date and eight times, one or two minutes after the reckoned ones."""
    return [dict(row) for row in _rows(tuple(changes.items()), first, days, uneven)]


def text(rows, times=SIX):
    columns = ("date", *times)
    return "\n".join([",".join(columns), *(",".join(row[c] for c in columns) for row in rows)])

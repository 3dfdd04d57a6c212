"""Shorthand for the tests of the prayer times."""

import csv
import datetime
from pathlib import Path

from istiwa import settings
from istiwa.hisab import TIMES
from istiwa_tools import dates
from istiwa_tools.geo import zones
from istiwa_tools.reports.schedule import shown_times
from support.board_arithmetic import BOARD

PAPERS = Path(__file__).parents[1] / "data" / "papers"
JAKARTA = (-6.1702, 106.8314, "WIB")
_DEFAULTS = settings.defaults()


def mosque(latitude, longitude, zone, **changes):
    where = {"latitude": float(latitude), "longitude": float(longitude), "zone": str(zone)}
    return settings.updated(_DEFAULTS, where | {"zone_rule": zones.posix_rule(str(zone))} | changes)


def day_of(text):
    return dates.to_day(datetime.date.fromisoformat(text))


def wall(chosen, date, raw=False):
    """The times as a board would show them, by name."""
    timetable, number = BOARD.timetable(chosen), day_of(date)
    return shown_times(timetable, number, timetable.day(number), raw)


def estimated(chosen, date):
    bits = BOARD.timetable(chosen).day(day_of(date)).estimated
    return {time for at, time in enumerate(TIMES) if bits >> at & 1}


def seconds(text):
    """Of `HH:MM` or `HH:MM:SS.ss`, with any `+1` or `-1`."""
    days = int(text[-2:]) if text[-2] in "+-" else 0
    parts = (text[:-2] if days else text).split(":")
    return days * 86400 + sum(float(part) * 60 ** (2 - at) for at, part in enumerate(parts))


def minutes_between(first, second):
    return (seconds(second) - seconds(first)) / 60


def read_rows(path):
    with path.open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))

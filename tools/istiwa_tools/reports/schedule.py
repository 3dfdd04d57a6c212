"""The schedule as a table, CSV or JSON."""

import json
from dataclasses import dataclass
from typing import Any

from istiwa.hisab import TIMES
from istiwa.hisab.civil import weekday
from istiwa.hisab.fixed import MINUTE
from istiwa.hisab.schedule import Day, Timetable
from istiwa.planner.days import Days
from istiwa_tools import dates
from istiwa_tools.phrases import phrase
from istiwa_tools.reports.notation import method_line, place_line, wall_time

_UNLISTED = "not in the table"
_JSON_FORMAT = 1
_FRIDAY = 4
_DESCRIBING = (
    "mosque_name", "place", "latitude", "longitude", "elevation_m", "zone", "authority",
    "method", "place_class", "asar",
)  # fmt: skip


def as_called(timetable: Timetable, numbers: range) -> dict[int, Day]:
    """The days as the clock calls them: a Friday's zuhur is its Jumat."""
    days = {number: timetable.day(number) for number in numbers}
    settings = timetable.settings
    if settings["jumat_at"]:
        rows = {number: [*day.minutes, day.estimated, 0, 0, 0] for number, day in days.items()}
        planned = Days(settings, rows)
        planned.zone = timetable.zone
        for number, day in days.items():
            day.minutes = planned.get(number).minutes
    return days


def has_fixed_jumat(settings: dict[str, Any], number: int) -> bool:
    return bool(settings["jumat"] and settings["jumat_at"]) and weekday(number) == _FRIDAY


def kept_times(days: dict[int, Day]) -> tuple[str, ...]:
    """For the congregation: without an imsak that only repeats subuh."""
    return TIMES if any(day.minutes[0] != day.minutes[1] for day in days.values()) else TIMES[1:]


def utc_ms(number: int, day: Day, raw: bool) -> list[int]:
    """The eight times, after 00:00 UTC of their day."""
    return day.raw_ms if raw else [(minute - number * 1440) * MINUTE for minute in day.minutes]


def _named(bits: int) -> list[str]:
    return [time for at, time in enumerate(TIMES) if bits >> at & 1]


def estimated_times(day: Day) -> list[str]:
    return _named(day.estimated)


def shown_times(timetable: Timetable, number: int, day: Day, raw: bool) -> dict[str, str]:
    texts = (wall_time(timetable.zone, number, ms, raw) for ms in utc_ms(number, day, raw))
    return dict(zip(TIMES, texts, strict=True))


def starred_times(timetable: Timetable, number: int, day: Day, raw: bool) -> list[str]:
    estimated = estimated_times(day)
    shown = shown_times(timetable, number, day, raw)
    return [text + "*" * (time in estimated) for time, text in shown.items()]


def _lined_up(rows: list[list[str]]) -> str:
    """Not by rich, which takes longer to load than a day's times take to print."""
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return "".join("  ".join(map(str.ljust, row, widths)).rstrip() + "\n" for row in rows)


@dataclass(frozen=True)
class Schedule:
    timetable: Timetable
    sun: str
    days: dict[int, Day]
    raw: bool

    @property
    def has_estimates(self) -> bool:
        return any(day.estimated for day in self.days.values())

    def table(self) -> str:
        settings = self.timetable.settings
        has_table = bool(settings["timetable"])
        rows = [["date", "", *TIMES, ""]]
        for number, day in self.days.items():
            date = dates.from_day(number)
            times = starred_times(self.timetable, number, day, self.raw)
            rows.append(
                [str(date), f"{date:%a}", *times, _UNLISTED * (has_table and not day.listed)]
            )
        raw = ", before margin and rounding" if self.raw else ""
        source = "The mosque's table, and for what it lacks: " * has_table
        heading = f"{place_line(settings)}\n{source}{method_line(settings, self.sun)}{raw}\n\n"
        notes = [phrase("workbench.estimated")] * self.has_estimates
        if not self.raw and any(has_fixed_jumat(settings, number) for number in self.days):
            notes.append("On Fridays, zuhur is when the clock calls Jumat")
        return heading + _lined_up(rows) + "".join(f"\n{note}\n" for note in notes)

    def csv(self) -> str:
        rows = [["date", *TIMES]]
        for number, day in self.days.items():
            times = shown_times(self.timetable, number, day, self.raw)
            rows.append([str(dates.from_day(number)), *times.values()])
        return "".join(",".join(row) + "\n" for row in rows)

    def json(self) -> str:
        days = [
            {
                "date": str(dates.from_day(number)),
                **shown_times(self.timetable, number, day, self.raw),
                "estimated": estimated_times(day),
                **({"listed": _named(day.listed)} if self.timetable.settings["timetable"] else {}),
            }
            for number, day in self.days.items()
        ]
        about = {key: self.timetable.settings[key] for key in _DESCRIBING}
        whole = {"format": _JSON_FORMAT, **about, "sun": self.sun, "raw": self.raw, "days": days}
        return json.dumps(whole, indent=2, ensure_ascii=False) + "\n"

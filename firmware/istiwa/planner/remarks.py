"""Settings that are accepted but will not apply, or not on every day, so that a person is told."""

from istiwa import const
from istiwa.hisab import PRAYERS
from istiwa.hisab.civil import day_number, weekday
from istiwa.planner.almanac import Almanac
from istiwa.planner.days import Days, iso_date
from istiwa.planner.phases import iqomah_s

if False:  # types only
    from collections.abc import Generator, Iterable
    from typing import Any

    from istiwa.settings import Settings

_YEAR_DAYS = const(364)
_ANY_YEAR = const(10000)  # a day, for a clock that doesn't know the date
_FRIDAY = const(4)
_MOST_SPANS = const(8)  # the last takes in any more
# What can carry a prayer's time away from a fixed one.
_MOVING = const(
    " iqomah_at jumat_at jumat adzan_min latitude longitude zone_rule method asar timetable"
    " correction_min margin_min night_cap subuh_angle_deg isya_angle_deg isya_after_min "
)
_RECKONING = const(
    " method asar correction_min margin_min imsak_before_min elevation_m place_class sun_hour_ut"
    " night_cap polar_rule subuh_angle_deg isya_angle_deg maghrib_angle_deg isya_after_min "
)


def _remark(code: str, field: str, message: str, values: "Iterable[object]" = ()) -> object:
    return {"error": code, "field": field, "values": list(values), "message": field + " " + message}


def _fits(days: Days, day: int, name: str, time: str) -> bool:
    if name == "jumat":
        times = days.get(day)
        return times.utc_s("zuhur") <= days.utc_s(day, time) < times.utc_s("asar")
    return days.time(iqomah_s(days, day * 5 + PRAYERS.index(name))) == time


def _misses(
    days: Days, first: int, fixed: dict[str, str]
) -> "Generator[None, None, dict[str, list[int]]]":
    """For each prayer: the count of days that its fixed time misses, then their spans."""
    misses = {name: [0] for name in fixed}
    before = None
    for week in range(first, first + _YEAR_DAYS + 1, 7):
        # The sun is slow, so only a week whose ends differ is looked at day by day.
        now = {"": days.zone.offset_s(week * 86400)}
        for name in fixed:
            yield
            now[name] = _fits(days, week, name, fixed[name])
        for day in range(week - 7, week) if before else ():
            for name, found in misses.items():
                if name == "jumat" and weekday(day) != _FRIDAY:
                    continue
                if now != before:
                    yield
                if not (now[name] if now == before else _fits(days, day, name, fixed[name])):
                    found[0] += 1
                    apart = day - found[-1] > (7 if name == "jumat" else 1)
                    if apart and len(found) < 2 * _MOST_SPANS:
                        found += day, day
                    found[-1] = day
        before = now
    return misses


def steps(
    settings: "Settings", keys: "Iterable[str]", utc_s: "int | None"
) -> "Generator[None, None, list[Any]]":
    """Each is shaped as the HTTP API's errors. Only the changed `keys` are looked at."""
    remarks, placed = [], settings["latitude"] is not None
    days = Days(dict(settings, jumat=False), placed and Almanac(settings))
    today = days.local_s(utc_s) // 86400 if utc_s else 0
    start = settings["sleep_from"]
    if start and start == settings["sleep_until"] and any(key[:6] == "sleep_" for key in keys):
        remarks.append(_remark("empty_span", "sleep_until", "equals sleep_from: it never sleeps"))
    for at, entry in enumerate(settings["announcements"] if "announcements" in keys else ()):
        yield
        field = f"announcements.{at}"
        first, last = [
            date and day_number(*[int(part) for part in date.split("-")])
            for date in (entry["from"], entry["until"])
        ]
        first = max(first or 0, today)
        if last and last < today:
            remarks.append(_remark("expired", field, "has expired", [entry["until"]]))
        elif last and entry["weekdays"]:
            if min([(day - weekday(first)) % 7 for day in entry["weekdays"]]) > last - first:
                remarks.append(_remark("never_shown", field, "has none of its weekdays left"))
    for key in keys if settings["timetable"] and "timetable" not in keys else ():
        if f" {key} " in _RECKONING:
            remarks.append(_remark("table_first", key, "moves only the times that the table lacks"))
    fixed = dict(settings["iqomah_at"])
    if settings["jumat_at"] and settings["jumat"]:
        fixed["jumat"] = settings["jumat_at"]
    elif settings["jumat_at"] and ("jumat_at" in keys or "jumat" in keys):
        remarks.append(_remark("never_applies", "jumat_at", "never applies while jumat is off"))
    if placed and fixed and any(f" {key} " in _MOVING for key in keys):
        for name, found in (yield from _misses(days, today or _ANY_YEAR, fixed)).items():
            field = "jumat_at" if name == "jumat" else "iqomah_at." + name
            message = fixed[name] + " is outside the prayer's time "
            dates = [iso_date(day) for day in found[1:]]
            if found[0] == _YEAR_DAYS // (7 if name == "jumat" else 1):
                remarks.append(_remark("never_applies", field, message + "on every day"))
            elif found[0]:
                message += f"on {found[0]} days of the coming year, when it won't apply: "
                message += ", ".join(
                    [" to ".join(dates[n : n + 2]) for n in range(0, len(dates), 2)]
                )
                remarks.append(_remark("not_always", field, message, found[:1] + dates))
    return remarks

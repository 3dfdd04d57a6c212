"""Resolves Ramadan's delays, the iqomah rules and the jama'ah table to a delay for each prayer."""

from array import array

from istiwa import const
from istiwa.hisab import PRAYERS
from istiwa.hisab.civil import civil_date, weekday
from istiwa.hisab.months import minutes_in
from istiwa.hisab.zone import Zone

if False:  # types only
    from collections.abc import Callable, Generator, Iterator
    from typing import Any

_FRIDAY = const(4)
_RAMADAN = const(9)
# A table that was made by another method may have maghrib's jama'ah just before our adzan.
_EARLY_MIN = const(5)
_FIELDS = const("prayer from until yearly weekdays at after_min round_min")


def _parse(entry: "dict[str, Any]") -> "tuple[Any, ...]":
    """As numbers, which take a fifth of the RAM. A date is YYYYMMDD, or MMDD in every year."""
    name, first, last, yearly, days, time, delay_min, step = [entry[k] for k in _FIELDS.split()]
    first, last = [int(text.replace("-", "")) for text in (first or "0", last or "9999-99-99 ")]
    size = 10000 if yearly and last - first < 10000 else 100000000
    days = sum([1 << day for day in range(7) if day in (days or range(7))])
    time = time and int(time[:2]) * 60 + int(time[3:])
    return PRAYERS.index(name), first % size, last % size, size, days, time, delay_min, step


def _find(
    items: "list[Any]", day: int, date: int, at: int, zone: Zone, call: int, until: int
) -> "Iterator[tuple[int, int]]":
    """Each rule for this prayer and day, and the minute in UTC that it asks for."""
    for index, (prayer, first, last, size, days, time, delay_min, step) in enumerate(items):
        if prayer == at and days >> weekday(day) & 1:
            if (date % size - first) % size <= (last - first) % size:
                if time is None:
                    minute = call + delay_min
                    minute += -(minute + zone.offset_s(minute * 60) // 60) % step
                    yield index, min(minute, until - 1)
                else:  # isya's may fall past midnight
                    yield index, zone.to_utc_s(day + (at == 4 and time < 360), time * 60) // 60


def steps(
    settings: "dict[str, Any]",
    almanac: "Any",
    wanted: range,
    note: "Callable[[str, int, int, str], None]",
) -> "Generator[None]":
    """Days.iqomah_s reads the result: for each adzan, one more than its delay, or 0 for none."""
    zone, items, month = Zone(settings["zone_rule"]), [], ""
    for entry in settings["iqomah_rules"]:
        yield
        items.append(_parse(entry))
    settings["~iqomah delays"] = delays = array("H", bytes(10 * len(wanted)))
    for day in wanted:
        yield
        values, date = almanac[day], civil_date(day)
        name = ("%d-%02d-%02d" % date)[:7]
        if month[:7] != name:
            month = name + " - - - - - - - -"
            for text in settings["iqomah_table"]:
                yield
                if text[4:7] == name[4:] and text[:4] in (name[:4], "0" * 4):
                    month = name + text[7:]
        listed = minutes_in(month, day, zone) if settings["iqomah_table"] else [None] * 8
        for at, row in enumerate(b"\1\4\5\6\7"):
            if at == 1 and settings["jumat"] and weekday(day) == _FRIDAY:
                continue
            yield
            call, until = values[row], values[row + 1] if at < 4 else values[1] + 1440
            delay_min = settings["ramadan_iqomah_min"].get(PRAYERS[at])
            # Isya belongs to the night's date, and the others to the day's.
            ramadan = settings["ramadan"] and values[9 + (at == 4)] >> 5 & 15 == _RAMADAN
            if delay_min is None or not ramadan:
                delay_min, number = -1, date[0] * 10000 + date[1] * 100 + date[2]
                offers = list(_find(items, day, number, at, zone, call, until))
                for index, minute in offers + [(-1, listed[row])] * (listed[row] is not None):
                    if call - _EARLY_MIN <= minute < until:
                        note("iqomah_rules", index, day, "")  # no cause: it is in use
                        delay_min = max(0, minute - call)
                        break
                    field = "iqomah_table." + PRAYERS[at] if index < 0 else "iqomah_rules"
                    note(field, index, day, "outside_prayer")
            delays[(day * 5 + at) % len(delays)] = delay_min + 1

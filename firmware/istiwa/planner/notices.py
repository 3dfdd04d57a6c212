"""Words what is announced beforehand: an Eid's prayer, the later Jumats, and a change of iqomah."""

from array import array

from istiwa import const
from istiwa.hisab import PRAYERS
from istiwa.hisab.civil import weekday
from istiwa.planner.days import Days
from istiwa.planner.words import Words, hours, message, shown_time, turns

if False:  # types only
    from collections.abc import Callable, Generator
    from typing import Any

_FRIDAY = const(4)
_CHANGE_MIN = const(5)  # less is only an iqomah that follows its adzan
# For each Eid, the first and last Hijri date of its notice: the month times 32, and the day.
_EIDS = const("idulfitri 311 321,iduladha 387 394")


def _rows(days: Days, word: Words, day: int) -> "Generator[None, None, list[str]]":
    texts = []
    for at in range(5 * day, 5 * day + 5):
        yield
        if (at + 6) // 5 in days.almanac and days.adzan(at + 5)[1] != "jumat":
            count = days.adzan(at)[1] == "jumat"  # Saturday's zuhur follows Thursday's
            before_s, start_s = days.iqomah_s(at - 5 * count), days.iqomah_s(at + 5)
            later_s = days.local_s(start_s) - days.local_s(before_s) - 86400 * (1 + count)
            if abs(later_s) >= _CHANGE_MIN * 60:
                texts.append(word(PRAYERS[at % 5])[0] + " " + shown_time(days, start_s))
    return texts


def steps(
    settings: "dict[str, Any]",
    almanac: "Any",
    words: list[bytes],
    write: "Callable[[str], int]",
    wanted: range,
) -> "Generator[None, None, array[int]]":
    """A record, or 0, for each half day."""
    days, word, found = Days(settings, almanac), Words(words), array("H")
    records: dict[str, int] = {}

    def line(text: str, day: int = 0, until_s: int = 0) -> str:
        if text not in records:
            if len(records) > 2:
                records.clear()
            records[text] = write(message(text, 4))
        end = days.local_s(until_s) // 60 - day * 1440 if until_s else 1440
        return turns([records[text]], hours(0, end))

    for day in wanted:
        texts = (yield from _rows(days, word, day)) if "~iqomah delays" in settings else []
        changes = line(word("from_tomorrow")[0].format(", ".join(texts))) if texts else ""
        for evening in (0, 1):
            yield
            text, date = changes, almanac[day][9 + evening] & 511
            for at, entry in enumerate(_EIDS.split(",")):
                name, first, last = entry.split()
                if name in settings["eid_at"] and int(first) <= date <= int(last):
                    start_s = days.utc_s(day + evening, settings["eid_at"][name])
                    name = word("eid_prayer_at", at)[0].format(shown_time(days, start_s))
                    text += line(name, day, start_s * (date == int(last) and not evening))
            if settings["jumat"] and settings["jumat_later"] and weekday(day + evening) == _FRIDAY:
                minutes = days.get(day + evening).minutes
                times = [days.utc_s(day + evening, time) for time in settings["jumat_later"]]
                times = [at for at in sorted(times) if minutes[4] < at // 60 < minutes[5]]
                texts = [shown_time(days, at) for at in [minutes[4] * 60] + times]
                if times:
                    name = word("jumat_times")[0].format(", ".join(texts))
                    text += line(name, day, times[-1] * (not evening))
            found.append(write(text))
    return found

"""The spans of takbiran, the prayers of the two Eids, and the later Jumats."""

from array import array

from istiwa import const
from istiwa.hisab.civil import weekday
from istiwa.planner import phases
from istiwa.planner.days import Days

if False:  # types only
    from collections.abc import Callable, Generator
    from typing import Any

_FRIDAY = const(4)
# The month and the day, as the almanac has them.
_IDULFITRI = const(10 << 5 | 1)
_IDULADHA = const(12 << 5 | 10)


def steps(
    settings: "dict[str, Any]",
    almanac: "Any",
    wanted: range,
    note: "Callable[[str, int, int, str], None]",
) -> "Generator[None]":
    """phases.py reads the result: each span's place in `phases.ALL`, first minute and end."""
    days, spans = Days(settings, almanac), array("i")

    def add(phase: str, start: int, until: int) -> None:
        spans.extend(array("i", (phases.ALL.index(phase), start, until)))

    for day in wanted:
        yield
        values = almanac[day]
        if values[10] & 511 in (_IDULFITRI, _IDULADHA):
            add(phases.TAKBIRAN, values[6], values[6] + settings["takbiran_min"])
        for name, date in zip("idulfitri iduladha".split(), (_IDULFITRI, _IDULADHA)):
            if values[9] & 511 == date and name in settings["eid_at"]:
                start = days.utc_s(day, settings["eid_at"][name]) // 60
                add(phases.EID, start, start + settings["eid_min"])
                if not values[2] <= start < values[4]:
                    note("eid_at" + "." + name, -1, day, "outside_morning")
        if settings["jumat"] and weekday(day) == _FRIDAY:
            call = days.get(day).minutes[4]
            lengths = settings["khutbah_min"], settings["prayer_min"]["jumat"]
            until = call + settings["adzan_min"]["jumat"] + sum(lengths)
            for time in sorted(settings["jumat_later"]):
                start = days.utc_s(day, time) // 60
                index = settings["jumat_later"].index(time)
                if not call < start < values[5]:
                    note("jumat_later", index, day, "outside_prayer")
                    continue
                if start < until or start + sum(lengths) > values[5]:
                    note("jumat_later", index, day, "cut_by_prayer")
                for phase, length in zip((phases.KHUTBAH, phases.PRAYER), lengths):
                    until = min(start + length, values[5])
                    add(phase, start, until)
                    start = until
    settings["~other spans"] = spans

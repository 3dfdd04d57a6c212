"""A job: the remarks on what occasions.py would leave out in the coming year."""

from array import array

from istiwa import const
from istiwa.hisab import rows
from istiwa.hisab.civil import civil_date

if False:  # types only
    from typing import Any

_ANY_YEAR = const(10000)  # a day, for a clock that doesn't know the date
_STRIDE = const(8)  # days between those that are reckoned; a line between them errs by a minute
_QUARTER = const(91)
_BELLS_STRIDE = const(5)  # so that each weekday has its turn
_LISTS = const("iqomah_rules iqomah_table jumat_later eid_at sahur_min bells")
# With those and the reckoning's inputs, these can make two things meet.
_MOVING = const(
    " latitude longitude zone_rule timetable adzan_min iqomah_min iqomah_at prayer_min jumat"
    " jumat_at khutbah_min ramadan ramadan_iqomah_min imsak_alert tarawih_min eid_min"
    " hijri_calendar hijri_shift_days hijri_moves "
)
_CAUSES = const(
    "|outside_prayer is outside the prayer's time, so it won't apply"
    "|outside_morning is not between terbit and zuhur"
    "|cut_by_prayer is cut short by another prayer"
    "|over_prayer would sound over an adzan or a prayer, so it is left out"
    "|same_as_bell would sound over an earlier entry, so it is left out"
    "|rule_unused applies on no day of the coming year: its dates are past, or another comes first"
)


class Table:
    def __init__(self, almanac: "Any") -> None:
        self.almanac, self.start = almanac, min(almanac)

    def __getitem__(self, day: int) -> "Any":
        count = (day - self.start) % _STRIDE
        values, later = array("i", self.almanac[day - count]), self.almanac[day - count + _STRIDE]
        for at in range(8):
            values[at] += ((later[at] - values[at]) * count + _STRIDE // 2) // _STRIDE
        for at in (9, 10):  # the Hijri dates, counted back from one in the same month
            back = _STRIDE - count
            values[at] = later[at] - back if later[at] & 31 > back else values[at] + count
        return values


async def run(
    jobs: "Any", settings: "dict[str, Any]", keys: list[str], utc_s: "int | None"
) -> "list[Any]":
    """One remark for each setting and cause. Its values are the first date, and which entries."""
    if settings["latitude"] is None or not any(settings[key] for key in _LISTS.split()):
        return []
    names = _LISTS.split() + list(rows.row("inputs", ""))
    if not any(key in names or f" {key} " in _MOVING for key in keys):
        return []
    del names
    found: dict[str, Any] = {}

    def note(field: str, index: int, day: int, cause: str) -> None:
        entry = found.setdefault(field + " " + cause, [day, bytearray(41)])
        entry[0], entry[1][index] = min(entry[0], day), 1

    first = utc_s // 86400 if utc_s else _ANY_YEAR
    wanted = range(first - 1, first + 4 * _QUARTER + 2 * _STRIDE, _STRIDE)
    almanac = Table(await jobs.run("planner.almanac", jobs, settings, wanted))
    for day in range(first, first + 4 * _QUARTER, _QUARTER):
        wanted = range(day, day + _QUARTER, _BELLS_STRIDE)
        values = dict(settings, playlists=())
        await jobs.run("planner.occasions", jobs, values, almanac, bool, wanted, note)
        del values
    del almanac
    used = found.pop("iqomah_rules ", (0, bytes(41)))[1]
    tried = found.get("iqomah_rules outside_prayer", (0, used))[1]
    last = "%d-%02d-%02d" % civil_date(first + 4 * _QUARTER)
    for at, entry in enumerate(settings["iqomah_rules"] if utc_s else ()):
        if not (used[at] or tried[at]) and (entry["from"] or "") < last:
            note("iqomah_rules", at, first, "rule_unused")
    remarks = []
    for name in sorted(found):
        field, cause = name.split()
        numbers = [at + 1 for at in range(40) if found[name][1][at]]
        date = "%d-%02d-%02d" % civil_date(found[name][0])
        text = _CAUSES.split("|" + cause + " ")[1].split("|")[0]
        text += "" if cause == "rule_unused" else ", first seen on " + date
        if numbers:
            field += "." + str(numbers[0] - 1)
        if numbers[1:]:
            text += "; so too entries " + ", ".join([str(at - 1) for at in numbers[1:]])
        remarks.append([field, cause, text, date] + numbers)
    return remarks

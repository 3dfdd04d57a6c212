"""A job: every eighth day of the coming year, if a save may have made two things meet in it."""

from array import array

from istiwa import const
from istiwa.hisab import rows

if False:  # types only
    from typing import Any

_ANY_YEAR = const(10000)  # a day, for a clock that doesn't know the date
_STRIDE = const(8)  # as in clashes.py
# A whole year's rows would not fit.
_PARTS = const(4)
_ROWS = const(12)
_LISTS = const("iqomah_rules iqomah_table jumat_later eid_at sahur_min bell_timetable")
# With those and the reckoning's inputs, these can make two things meet.
_MOVING = const(
    " zone_rule longitude adzan_min iqomah_min iqomah_at prayer_min jumat jumat_at khutbah_min"
    " ramadan ramadan_iqomah_min imsak_alert tarawih_min eid_min"
)
_RECKONED = const(" latitude timetable hijri_calendar hijri_shift_days hijri_moves")
_ALSO_READ = const(
    " shaf_s tartil_min tarhim_min iftar_countdown_min sleep_from sleep_until takbiran_min"
    " sahur_track relay_bell buzzer"
)


async def run(
    jobs: "Any", settings: "dict[str, Any]", keys: list[str], utc_s: "int | None"
) -> "tuple[int, array[int]] | None":
    """Gives the first day, and for each its eight minutes and two Hijri dates without their year.

    It then leaves in `settings` only what clashes.py reads, as RAM is short.
    """
    if settings["latitude"] is None or not any(settings[key] for key in _LISTS.split()):
        return None
    if not any(key in keys for key in (_LISTS + _MOVING + _RECKONED).split()):
        if not any(key in keys for key in rows.row("inputs", "")):
            return None
    first = (utc_s // 86400 if utc_s else _ANY_YEAR) - 1
    values, count = (
        array("h", range(10 * _PARTS * _ROWS)),
        0,
    )  # at once: growing leaves holes
    for start in range(first, first + _PARTS * _ROWS * _STRIDE, _ROWS * _STRIDE):
        wanted = range(start, start + _ROWS * _STRIDE, _STRIDE)
        almanac = await jobs.run("planner.almanac", jobs, settings, wanted)
        for day in wanted:
            row = almanac.pop(day)
            for at in range(8):
                values[count + at] = row[at] - day * 1440
            values[count + 8], values[count + 9] = row[9] & 511, row[10] & 511
            count += 10
    kept = {key: settings[key] for key in (_LISTS + _MOVING + _ALSO_READ).split()}
    settings.clear()
    settings.update(kept)
    return first, values

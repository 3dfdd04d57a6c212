"""A job: runs occasions.py over the coming year, to find what it would leave out."""

from istiwa import const

if False:  # types only
    from typing import Any

_STRIDE = const(8)  # days between those that are reckoned; a line between them errs by a minute
_QUARTER = const(91)
_BELLS_STRIDE = const(5)  # so that each weekday has its turn


class Table:
    """An almanac of every day, from what coming_year.py gave."""

    def __init__(self, first: int, values: "Any") -> None:
        self.first, self.values = first, values

    def __getitem__(self, day: int) -> list[int]:
        at, count = divmod(day - self.first, _STRIDE)
        row, back = [0] * 12, _STRIDE - count
        for index in range(10):
            before, later = self.values[10 * at + index], self.values[10 * at + 10 + index]
            if index < 8:
                row[index] = day * 1440 + (before * back + later * count + _STRIDE // 2) // _STRIDE
            else:  # a Hijri date is counted from one in the same month
                row[index + 1] = later - back if later & 31 > back else before + count
        return row


async def run(jobs: "Any", settings: "dict[str, Any]", first: int, values: "Any") -> "Any":
    """For each "SETTING CAUSE": the first day, and a byte for each entry. unheard.py words them."""
    found: dict[str, Any] = {}

    def note(field: str, index: int, day: int, cause: str) -> None:
        entry = found.get(field + " " + cause) or [day, bytearray(41)]
        entry[0], entry[1][index] = min(entry[0], day), 1
        found[field + " " + cause] = entry

    almanac = Table(first, values)
    # A list that is left on the flash holds the code to read it, so it waits as its fields alone.
    lists = {key: value for key, value in settings.items() if hasattr(value, "path")}
    lists = {key: dict(settings.pop(key).__dict__) for key in lists}
    for day in range(first + 1, first + 4 * _QUARTER, _QUARTER):
        values = dict(settings, playlists=())
        if lists:
            values.update(await jobs.run("settings.items", lists))
        wanted = range(day, day + _QUARTER, _BELLS_STRIDE)
        await jobs.run("planner.occasions", jobs, values, almanac, bool, wanted, note)
    return found

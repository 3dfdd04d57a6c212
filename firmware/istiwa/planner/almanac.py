"""What hisab says of some days, as plain numbers. One stage's code is in RAM at a time.

A day's row has its eight UTC minutes; the estimated ones, as bits; its Hijri date and the next
day's; and the bits of the times that the mosque's own table lists.
"""

from array import array

if False:  # types only
    from collections.abc import Iterable
    from typing import Any


async def run(jobs: "Any", settings: "dict[str, Any]", wanted: "Iterable[int]") -> "dict[int, Any]":
    if settings["latitude"] is None or not wanted:
        return {}
    # Made before any stage is loaded: among its code, they would cut up the room that it leaves.
    days = {day: array("i", bytes(48)) for day in wanted}
    method = await jobs.run("planner.dates", settings, days)
    await jobs.run("hisab.reckoning", settings, method, days)
    if settings["timetable"]:
        await jobs.run("hisab.table", settings, days)
    return days

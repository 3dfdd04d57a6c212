"""The stages for all that an ordinary day lacks. Only a mosque that has some of it runs this.

They leave compact numbers in `settings`, under keys that start with ~, for days.py,
phases.py and cues.py. Bells and playlists are no cues, so they can't move or hide a call.
"""

import json

if False:  # types only
    from collections.abc import Callable
    from typing import Any


async def run(
    jobs: "Any",
    settings: "dict[str, Any]",
    almanac: "Any",
    write: "Callable[[Any], int]",
    wanted: range,
    note: "Callable[[str, int, int, str], None]",
) -> int:
    """Gives the record that player/sounding.py starts from, or 0. `note` is told what can't
    happen on the `wanted` local days: the setting, its entry or -1, the day and the cause.
    """
    near = range(wanted[0] - 1, wanted[-1] + 1)
    if settings["iqomah_rules"] or settings["iqomah_table"] or settings["ramadan_iqomah_min"]:
        await jobs.run("planner.jamaah", settings, almanac, range(near[0], wanted[-1] + 2), note)
    if settings["eid_at"] or settings["takbiran_min"] or settings["jumat_later"]:
        await jobs.run("planner.gatherings", settings, almanac, near, note)
    items: Any = ()
    lists: Any = ()
    if settings["bell_timetable"] or settings["sahur_min"] or settings["playlists"]:
        items, lists = await jobs.run("planner.sounds", settings, write)
    for key in "iqomah_rules iqomah_table bell_timetable playlists card".split():
        settings[key] = ()  # the stages to come need their RAM
    days = []
    if items:
        ahead_ms: Any = None
        if any(entry[0] == "istiwa" for entry in items):
            near = range(wanted[0], wanted[-1] + 2 * wanted.step, wanted.step)
            ahead_ms = await jobs.run("hisab.sundial", settings["longitude"], near)
        days = await jobs.run(
            "planner.bells", settings, almanac, write, wanted, note, items, ahead_ms
        )
    return write(json.dumps((wanted[0], days, lists))) if days or lists else 0

"""Runs the stages for what the calendar and the sky bring. Those not in use are never loaded."""

if False:  # types only
    from collections.abc import Callable
    from typing import Any


async def run(
    jobs: "Any",
    settings: "dict[str, Any]",
    almanac: "Any",
    words: list[bytes],
    write: "Callable[[Any], int]",
    days: range,
    head: "dict[str, Any]",
    texts: "dict[str, Any]",
) -> None:
    """Adds to wording.py's `texts`, for the local `days`."""
    names = settings["pages"]
    if any(name in names for name in "feasts countdown ramadan fasts".split()):
        texts.update(await jobs.run("planner.feasts", settings, almanac, words, write, days))
    del settings["hijri_moves"]  # which may hold the code to read it
    values = None
    if settings["istiwa_clock"] or "istiwa" in names:
        wanted = range(days[0] - 1, days[-1] + 8)  # sky.py looks six days past the last
        values = await jobs.run("hisab.sundial", settings["longitude"], wanted)
    if values or settings["twelve_hours"]:
        head["clock"] = settings["twelve_hours"], settings["istiwa_clock"], days[0] - 1, values
    settings["clock"] = head.get("clock")
    if settings["eid_at"] or settings["jumat_later"] or "~iqomah delays" in settings:
        texts["notice"] = await jobs.run("planner.notices", settings, almanac, words, write, days)
    if "sky" in names and (values := await jobs.run("planner.sky", days)):
        texts["sky"], texts["qibla"] = await jobs.run(
            "planner.sky_pages", settings, almanac, words, write, days, values
        )

"""Runs the stages that word the panel. Those of which the mosque makes no use are never loaded.

Most give a record, or 0, for each half day: from midnight to maghrib, and from then to midnight.
"""

if False:  # types only
    from collections.abc import Callable
    from typing import Any


def _drop(settings: "dict[str, Any]", keys: str) -> None:
    """Each stage needs all the RAM that it can get, and a long list holds the code to read it."""
    for key in keys.split():
        settings.pop(key, None)


async def run(
    jobs: "Any",
    settings: "dict[str, Any]",
    almanac: "Any",
    words: list[bytes],
    write: "Callable[[str], int]",
    days: range,
    head: "dict[str, Any]",
) -> "tuple[Any, Any]":
    """Gives what scenes.py and pages.py give, for `days` in UTC. It adds to the plan's `head`,
    and uses up `settings` and `words`.
    """
    names, pages = settings["pages"], None
    _drop(settings, "iqomah_rules iqomah_table ramadan_iqomah_min bell_timetable playlists card")
    if len(settings["phrases"]):
        await jobs.run("planner.phrases", settings["phrases"], words)
    _drop(settings, "phrases eid_min takbiran_min sahur_min sahur_track")
    scenes = await jobs.run("planner.scenes", settings, words, write)
    unplaced = scenes[3][1:2] if settings["latitude"] is None else None
    head["pages"] = scenes[3][:1], unplaced, scenes[3][2:]
    if almanac:
        near = range(days[0] - 1, days[-1] + 2)
        texts: dict[str, Any] = {}
        found: Any = b""
        if settings["arabic"] or len(settings["pictures"]):
            found = await jobs.run("planner.pictures", settings, words, write)
            head["pictures"] = write(found)
        _drop(settings, "arabic pictures")
        if settings["mosque_name"] or len(settings["announcements"]) or len(settings["cash"]):
            found = await jobs.run("planner.messages", settings, words, write, found)
            texts["mosque_name"] = found["mosque_name"][0]
            _drop(settings, "mosque_name")
            for key in "cash", "announcements":
                if found[key]:
                    texts[key], texts["count"], texts["urgent"] = await jobs.run(
                        "planner.rounds", settings[key], found[key], almanac, write, near
                    )
                _drop(settings, key)
            if not (found["announcements"] and "announcements" in names):
                texts.pop("count", None)
        del found
        for key, name in ("officers", "jumat"), ("tarawih_officers", "ramadan"):
            if key in names and settings[name] and len(settings[key]):
                texts[key] = await jobs.run(
                    "planner.rota", settings, key, almanac, words, write, near
                )
            _drop(settings, key)
        if any(name in names for name in "feasts countdown ramadan fasts".split()):
            texts.update(await jobs.run("planner.feasts", settings, almanac, words, write, near))
        _drop(settings, "hijri_calendar hijri_shift_days hijri_moves")
        values = None
        if settings["istiwa_clock"] or "istiwa" in names:
            wanted = range(days[0] - 2, days[-1] + 5)
            values = await jobs.run("hisab.sundial", settings["longitude"], wanted)
        if values or settings["twelve_hours"]:
            head["clock"] = settings["twelve_hours"], settings["istiwa_clock"], days[0] - 2, values
        settings["clock"] = head.get("clock")
        if settings["eid_at"] or settings["jumat_later"] or "~iqomah delays" in settings:
            texts["notice"] = await jobs.run(
                "planner.notices", settings, almanac, words, write, near
            )
        if "sky" in names and (values := await jobs.run("planner.sky", near)):
            texts["sky"], texts["qibla"] = await jobs.run(
                "planner.sky_pages", settings, almanac, words, write, near, values
            )
        pages = await jobs.run(
            "planner.pages", settings, almanac, words, write, scenes[2], texts, near
        )
    _drop(settings, "pages page_s jumat_later eid_at")
    words.clear()
    return scenes, pages

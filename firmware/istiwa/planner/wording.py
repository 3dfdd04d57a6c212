"""Runs the stages that word the panel. Those of which the mosque makes no use are never loaded.

Most give a record, or 0, for each half day: from midnight to maghrib, and from then to midnight.
"""

import istiwa.planner.words  # noqa: F401  # held, as nearly every stage would load it again
from istiwa import const

if False:  # types only
    from collections.abc import Callable
    from typing import Any

_OWN = const("mosque_name announcements cash officers tarawih_officers arabic pictures")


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
    """Gives what scenes.py gives, and the texts for pages.py, for `days` in UTC. It adds to the
    plan's `head`, and uses up `settings`.
    """
    texts: dict[str, Any] = {}
    _drop(settings, "iqomah_rules iqomah_table ramadan_iqomah_min bell_timetable playlists card")
    if len(settings["phrases"]):
        await jobs.run("planner.phrases", settings["phrases"], words)
    _drop(settings, "phrases eid_min takbiran_min sahur_min sahur_track")
    scenes = await jobs.run("planner.scenes", settings, words, write)
    unplaced = scenes[3][1:2] if settings["latitude"] is None else None
    head["pages"] = scenes[3][:1], unplaced, scenes[3][2:]
    if almanac:
        near = range(days[0] - 1, days[-1] + 2)
        if any(len(settings[key]) for key in _OWN.split()):
            texts = await jobs.run(
                "planner.own_texts", jobs, settings, almanac, words, write, near, head
            )
        _drop(settings, _OWN)
        await jobs.run(
            "planner.day_texts", jobs, settings, almanac, words, write, near, head, texts
        )
    _drop(settings, "jumat_later eid_at")
    return scenes, texts

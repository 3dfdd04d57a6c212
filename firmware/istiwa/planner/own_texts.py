"""Runs the stages for what the mosque itself has written. Each setting goes once it is worded."""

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
) -> "dict[str, Any]":
    """Gives its share of wording.py's texts, for the local `days`."""
    names = settings["pages"]
    texts: dict[str, Any] = {}
    found: Any = b""
    if settings["arabic"] or len(settings["pictures"]):
        found = await jobs.run("planner.pictures", settings, words, write)
        head["pictures"] = write(found)
    del settings["arabic"], settings["pictures"]
    if settings["mosque_name"] or len(settings["announcements"]) or len(settings["cash"]):
        found = await jobs.run("planner.messages", settings, words, write, found)
        texts["mosque_name"] = found["mosque_name"][0]
        del settings["mosque_name"]
        for key in "cash", "announcements":
            if found[key]:
                texts[key], texts["count"], texts["urgent"] = await jobs.run(
                    "planner.rounds", settings[key], found[key], almanac, write, days
                )
            del settings[key]
        if not (found["announcements"] and "announcements" in names):
            texts.pop("count", None)
    del found
    for key, name in ("officers", "jumat"), ("tarawih_officers", "ramadan"):
        if key in names and settings[name] and len(settings[key]):
            texts[key] = await jobs.run("planner.rota", settings, key, almanac, words, write, days)
        del settings[key]
    return texts

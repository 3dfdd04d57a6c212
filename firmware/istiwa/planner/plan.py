"""Puts some days' cues and pages together as a plan."""

from istiwa.planner import cues
from istiwa.planner.days import Days
from istiwa.planner.handover import hold
from istiwa.planner.pages import Pages

if False:  # types only
    from collections.abc import Callable, Generator, Iterable
    from typing import Any


def steps(
    settings: "dict[str, Any]",
    almanac: "Any",
    words: bytes,
    messages: "list[Any]",
    write: "Callable[[bytes], int]",
    wanted: "Iterable[int]",
    playing: "Any" = None,
) -> "Generator[None, None, dict[str, Any]]":
    """Writes the `wanted` days, which count in UTC, and returns the planner's part of the head.

    `playing` is the old plan's cue and place, and the time.
    """
    days = Days(settings, almanac)
    pages, names = Pages(days, words, messages, write), [""]
    place = [settings["latitude"], settings["longitude"]]
    yield
    head: dict[str, Any] = {
        "place": place,
        "held": hold(days, *playing) if playing and almanac else "",
        # With no trusted time; and with it, where the clock has no place.
        "pages": [pages.alert("clock"), pages.alert("place") if place[0] is None else None],
        "day": 0,
        "days": [],
    }
    for day in wanted:
        head["day"] = head["day"] or day
        head["days"].append(write((yield from cues.steps(days, pages, names, day))))
    head["names"] = ",".join(names)
    return head

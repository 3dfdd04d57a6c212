"""The firmware's planner, run on the host with no event loop."""

import json
from collections.abc import Iterable
from typing import Any

from istiwa.hisab.zone import Zone
from istiwa.planner import (
    almanac,
    clashes,
    coming_year,
    cues,
    jamaah,
    misses,
    occasions,
    pages,
    remarks,
    unheard,
    unshown,
    wording,
)
from istiwa.planner.days import Days
from istiwa.settings.whole import at_once, finish
from istiwa.store.plan import Plan
from istiwa.store.plan_draft import Draft
from istiwa_tools.build import fonts


def almanac_of(settings: dict[str, Any], days: Iterable[int]) -> dict[int, Any]:
    return dict(finish(almanac.run(at_once, settings, days)))


def planned(settings: dict[str, Any], first_s: int, days: int = 1, playing: Any = None) -> Plan:
    """For `days` in UTC, by the stages that replanning.py runs. cues.py describes `playing`."""
    settings, draft, first = settings.copy(), Draft(), first_s // 86400
    settings["arabic"] = settings["pictures"] = ()  # it is read as text
    place = settings["latitude"], settings["longitude"]
    head = {"day": 0, "days": (), "bells": 0, "place": place}
    words, write = list(fonts.words()[settings["language"]]), draft.write
    wanted, near = range(first, first + days), range(first - 1, first + days + 1)
    if known := almanac_of(settings, range(first - 2, first + days + 2)):
        head["bells"] = finish(
            occasions.run(at_once, settings, known, write, near, lambda *_: None)
        )
    scenes, texts = finish(wording.run(at_once, settings, known, words, write, wanted, head))
    if known:
        daily = finish(pages.steps(settings, known, words, write, scenes[2], texts, near))
        head |= finish(cues.steps(settings, known, write, scenes, daily, wanted, playing))
    write(json.dumps(head))
    return Plan(draft.records)


def iqomahs(settings: dict[str, Any], wanted: range) -> dict[int, list[int | None]]:
    """Each day's five, as minutes in UTC. A Jumat has none."""
    near, settings = range(wanted[0], wanted[-1] + 2), settings.copy()
    days = Days(settings, almanac_of(settings, near))
    finish(jamaah.steps(settings, days.almanac, near, lambda *_: None))
    return {
        day: [
            None if days.adzan(at)[1] == "jumat" else days.iqomah_s(at) // 60
            for at in range(5 * day, 5 * day + 5)
        ]
        for day in wanted
    }


def remarks_on(settings: dict[str, Any], keys: list[str], utc_s: int | None) -> list[Any]:
    found: list[Any] = []
    known: dict[int, Any] = {}
    while days := finish(misses.steps(settings, keys, utc_s, known, found)):
        known = almanac_of(settings, days)
    now_s = utc_s + Zone(settings["zone_rule"]).offset_s(utc_s) if utc_s else 0
    texts = finish(unshown.steps(settings, keys, now_s // 60))
    some = settings.copy()
    if year := finish(coming_year.run(at_once, some, keys, utc_s)):
        year = finish(clashes.run(at_once, some, *year))
    texts += finish(unheard.steps(settings, keys, utc_s, [], year))
    return list(finish(remarks.steps(settings, keys, found, texts)))

"""The firmware's planner, run on the host with no event loop."""

from collections.abc import Iterable
from typing import Any

from istiwa.hisab.zone import Zone
from istiwa.planner import almanac, misses, remarks, unshown
from istiwa.settings.whole import at_once, finish


def almanac_of(settings: dict[str, Any], days: Iterable[int]) -> dict[int, Any]:
    return dict(finish(almanac.run(at_once, settings, days)))


def remarks_on(settings: dict[str, Any], keys: list[str], utc_s: int | None) -> list[Any]:
    found: list[Any] = []
    known: dict[int, Any] = {}
    while days := finish(misses.steps(settings, keys, utc_s, known, found)):
        known = almanac_of(settings, days)
    now_s = utc_s + Zone(settings["zone_rule"]).offset_s(utc_s) if utc_s else 0
    texts = finish(unshown.steps(settings, keys, now_s // 60))
    return list(finish(remarks.steps(settings, keys, found, texts)))

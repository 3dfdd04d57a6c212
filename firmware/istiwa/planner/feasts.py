"""Writes what the rows of feasts.txt say of each half day, by the mosque's own calendar."""

import json
from array import array

from istiwa import asset
from istiwa.hisab.hijri import Hijri
from istiwa.planner.when import holds, span
from istiwa.planner.words import Words, message, seconds

if False:  # types only
    from collections.abc import Callable, Generator
    from typing import Any


def steps(
    settings: "dict[str, Any]",
    almanac: "Any",
    words: list[bytes],
    write: "Callable[[str], int]",
    wanted: range,
) -> "Generator[None, None, dict[str, array[int]]]":
    """For each of its pages that is chosen, a record for each half day."""
    word, count, key = Words(words), 2 * len(wanted), ""
    found: dict[str, array[int]] = {}
    with open(asset("istiwa/planner/feasts.txt"), "rb") as file:
        for line in file:
            yield
            entry: Any = json.loads(line) if line.startswith(b"{") else {"page": ""}
            if entry["page"] not in settings["pages"]:
                continue
            if entry["page"] != key:  # a page's rows stand together
                key, taken = entry["page"], bytearray(count)
                found[key] = values = array("H", bytes(2 * count))
            first, last = span(entry)[:2]
            lead, before, address = entry.get("lead"), "", 0
            if lead:
                hijri = almanac[wanted[0]][9]
                year = (hijri >> 9) + (hijri >> 5 & 15 > entry["hijri_month"])
                last = Hijri(settings).start(12 * year + entry["hijri_month"] - 1)
                last += entry["hijri_from"] - 2
                first = last + 1 - lead
            for index in range(count):
                if not index & 7:
                    yield
                day, evening = wanted[index // 2], index % 2
                hijri = almanac[day][9 + evening]
                if taken[index] or not first <= day + evening <= last:
                    continue
                if lead or holds(entry, day + evening, hijri):
                    taken[index] = 1
                    if "text" in entry and (day >= first or not lead):
                        text = word(entry["text"])[0].format(hijri >> 9)
                        if lead:
                            text = word(key)[0].format(text, last + 1 - day)
                        elif key != "feasts":  # these are worded one way by day, another by night
                            text = word(key, evening)[0].format(text, hijri & 31)
                        if text != before:
                            before, address = text, write(message(text, seconds(settings, key)))
                            yield
                        values[index] = address
    values = found.get("fasts") or array("H")
    for index in range(0, len(values), 2):  # a reminder is of more use before the evening
        values[index] = values[index] or values[index + 1]
    return found

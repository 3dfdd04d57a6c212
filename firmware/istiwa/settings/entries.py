"""A job: what the schema can't say of the bells, the playlists, the card and the jama'ah table."""

from istiwa import BadInput, const
from istiwa.hisab import TIMES
from istiwa.hisab.civil import day_number
from istiwa.hisab.months import minutes_in
from istiwa.hisab.zone import Zone
from istiwa.settings.dumping import dumps

if False:  # types only
    from collections.abc import Generator
    from typing import Any

_LISTS = const("iqomah_rules iqomah_table bell_timetable playlists card")
_MOST_BYTES = const(12000)  # of them all, as the flash holds the settings twice
_MOST_TRACKS = const(300)
_CARD_BYTES = const(240)


def _check(key: str, entry: "Any", zone: Zone, found: list[int]) -> "tuple[str, str] | None":
    """The field and what is wrong with it. Raises ValueError or IndexError for a garbled text."""
    if key == "bell_timetable":
        if entry["base"] not in TIMES and not entry["at"]:
            return ".at", "missing is missing: this bell needs a time"
        if entry["sound"] == "track" and not entry["track"]:
            return ".track", "missing is missing: this bell needs a track"
    elif key == "playlists":
        if not 0 <= entry["last"] - entry["first"] < _MOST_TRACKS:
            return ".last", "playlist_span must be from its first to 299 tracks later"
        if entry["first"] in found:
            return ".first", "playlist_twice begins another playlist too"
        found.append(entry["first"])
    elif key == "card":
        start, text = entry.split(None, 1)
        if len(entry.encode()) > _CARD_BYTES or not 0 < int(start) < 10000:
            raise ValueError
        if not all(0 <= int(part.split()[0]) < 65536 for part in text.split("|")):
            raise ValueError
    elif key == "iqomah_table":
        if entry[4] != "-" or entry[7] != " " or int(entry[:4]) < 0 or not 0 < int(entry[5:7]) < 13:
            raise ValueError
        minutes_in(entry, day_number(2000, 1, 31), zone)  # which reads all of the month
    return None


def steps(settings: "dict[str, Any]") -> "Generator[None]":
    zone, size = Zone(settings["zone_rule"]), 0
    found: list[int] = []
    for key in _LISTS.split():
        for at, entry in enumerate(settings[key]):
            yield
            field, size = key + "." + str(at), size + len(dumps(entry))
            try:
                fault = _check(key, entry, zone, found)
            except (ValueError, IndexError):
                fault = "", "garbled_entry is not as Istiwa writes it: import it again"
            if fault:
                code, text = fault[1].split(None, 1)
                raise BadInput(field + fault[0] + " " + text, code, field + fault[0])
    if size > _MOST_BYTES:
        text = "%s take %d bytes together, and the clock has room for %d"
        text %= ", ".join(_LISTS.split()), size, _MOST_BYTES
        raise BadInput(text, "lists_too_long", "", (size, _MOST_BYTES))

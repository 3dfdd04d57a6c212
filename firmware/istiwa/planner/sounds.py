"""Writes what each bell sounds like, and the lengths of each playlist's tracks."""

import struct

from istiwa import const
from istiwa.hisab import TIMES
from istiwa.planner import charset

if False:  # types only
    from collections.abc import Callable, Generator
    from typing import Any

_FIELDS = const("text weekdays base at after_min sound count track")
# For each sound, the part that makes it and the ms of a stroke.
_SOUNDS = const(
    ",short buzzer 300,long buzzer 1500,relay relay 2000,relay-long relay 6000,track audio 0"
)
_FASTING = const(7)  # as if an eighth weekday
_LEAST_TRACK_S = const(10)  # that a track needs before an adzan or a prayer


def _write(
    settings: "dict[str, Any]", entry: "dict[str, Any]", write: "Callable[[Any], int]"
) -> "Generator[None, None, tuple[Any, ...]]":
    """What it counts from, the minutes from that, its days, part and seconds, and its record."""
    text, days, base, time, minute, sound, count, track = [entry[k] for k in _FIELDS.split()]
    text = (yield from charset.in_steps(text))[0]
    name, length_ms = _SOUNDS.split("," + sound + " ")[1].split(",")[0].split()
    if name == "relay" and not settings["relay_bell"]:  # it is the amplifier's
        name, length_ms = "buzzer", "1500"
    number = track if name == "audio" else count * (name == "relay" or settings["buzzer"])
    address = write("%s\t%d\t%s\t%s" % (name, number, length_ms, text))
    if base in TIMES:
        base = TIMES.index(base)
    else:
        minute += int(time[:2]) * 60 + int(time[3:])
    days = sum([1 << day for day in range(8) if day in (days or range(7))])
    length_s = (3 * count - 1) * int(length_ms) // 2000 + 1 if int(length_ms) else _LEAST_TRACK_S
    return base, minute, days, name, length_s, address


def steps(
    settings: "dict[str, Any]", write: "Callable[[Any], int]"
) -> "Generator[None, None, Any]":
    """Gives the bells, with sahur last; and for each playlist, its first track and its record."""
    items, lists = [], []
    for entry in settings["playlists"]:
        first = entry["first"]
        lengths = bytearray(2 * (entry["last"] - first + 1))  # 0 where it is not known
        for text in settings["card"]:
            yield
            start, text = text.split(None, 1)
            for at, part in enumerate(text.split("|"), int(start) - first):
                if 0 <= 2 * at < len(lengths):
                    struct.pack_into("<H", lengths, 2 * at, int(part.split()[0]))
        lists.append((first, write(lengths)))
        del lengths  # or two would be in RAM at once
    settings["~first tracks"] = [entry[0] for entry in lists]
    for entry in settings["bell_timetable"]:
        yield
        items.append((yield from _write(settings, entry, write)))
    if settings["sahur_min"]:
        track = settings["sahur_track"]
        sound = "long  track".split()[track > 0]
        values = "SAHUR", [_FASTING], "imsak", None, -settings["sahur_min"], sound, 5, track
        items.append((yield from _write(settings, dict(zip(_FIELDS.split(), values)), write)))
    return items, lists

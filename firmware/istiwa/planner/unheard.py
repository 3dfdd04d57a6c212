"""A job: the remarks on bells, playlists and iqomah times that won't be heard as they were set."""

from istiwa import const
from istiwa.hisab.civil import iso_date

if False:  # types only
    from collections.abc import Generator
    from typing import Any

_CAUSES = const(
    "|outside_prayer is outside the prayer's time, so it won't apply"
    "|outside_morning is not between terbit and zuhur"
    "|cut_by_prayer is cut short by another prayer"
    "|over_prayer would sound over an adzan or a prayer, so it is left out"
    "|same_as_bell would sound over an earlier entry, so it is left out"
    "|rule_unused applies on no day of the coming year: its dates are past, or another comes first"
)


def _rows(settings: "dict[str, Any]", found: "Any", day: int) -> "Generator[list[Any]]":
    """One remark for each setting and cause. Its values are the first date, and which entries."""
    used = found.pop("iqomah_rules ", (0, bytes(41)))[1]
    tried, unused = found.get("iqomah_rules outside_prayer", (0, used))[1], bytearray(41)
    for at, entry in enumerate(settings["iqomah_rules"] if day else ()):
        if not (used[at] or tried[at]) and (entry["from"] or "") < iso_date(day + 364):
            unused[at] = 1
            found["iqomah_rules rule_unused"] = day, unused
    for name in sorted(found):
        field, cause = name.split()
        numbers, date = [at + 1 for at in range(40) if found[name][1][at]], iso_date(found[name][0])
        text = _CAUSES.split("|" + cause + " ")[1].split("|")[0]
        text += "" if cause == "rule_unused" else ", first seen on " + date
        if numbers:
            field += "." + str(numbers[0] - 1)
        if numbers[1:]:
            text += "; so too entries " + ", ".join([str(at - 1) for at in numbers[1:]])
        yield [field, cause, text, date] + numbers


def steps(
    settings: "dict[str, Any]",
    keys: list[str],
    utc_s: "int | None",
    missing: list[str],
    found: "Any",
) -> "Generator[None, None, list[Any]]":
    """`missing` names the parts that the board lacks, and `found` is from clashes.py, or None.

    remarks.py shapes the result.
    """
    remarks: list[Any] = []

    def add(field: str, text: str) -> None:
        code, text = text.split(None, 1)
        if code not in [entry[1] for entry in remarks]:
            remarks.append((field, code, text))

    def check(field: str, sound: str) -> None:
        name = "audio" if sound == "track" else "relay" if "relay" in sound else "buzzer"
        if name in missing:
            add(field, "bell_no_part needs a part that this clock lacks, so it beeps if it can")
        elif name == "relay" and not settings["relay_bell"]:
            add(
                field,
                "bell_no_relay beeps instead, as the relay is the amplifier's: see relay_bell",
            )
        elif name == "buzzer" and not settings["buzzer"]:
            add(field, "bell_no_buzzer is silent, as buzzer is off")

    if any(key in keys for key in "bell_timetable relay_bell buzzer sahur_min sahur_track".split()):
        for at, entry in enumerate(settings["bell_timetable"]):
            yield
            check("bell_timetable" + "." + str(at), entry["sound"])
        if settings["sahur_min"]:
            check("sahur_min", "track" if settings["sahur_track"] else "")
    for at, entry in enumerate(settings["playlists"] if "playlists" in keys else ()):
        yield
        lists = list(settings["tartil_tracks"].values()) + [[settings["takbiran_track"]]]
        if not any(entry["first"] in items for items in lists):
            add("playlists.%d" % at, "playlist_idle plays once a recitation names its first track")
    items, day = settings["iqomah_table"], (utc_s or 0) // 86400
    if "iqomah_table" in keys and items and "1" < items[len(items) - 1][:7] < iso_date(day)[:7]:
        add("iqomah_table", "jamaah_past has only months that are past")
    for key in "iqomah_min", "iqomah_at":
        if key in keys and "iqomah_table" not in keys and "iqomah_rules" not in keys:
            if items or settings["iqomah_rules"]:
                add(
                    key, "rules_first applies only where iqomah_rules and iqomah_table give no time"
                )
    for remark in _rows(settings, found, day) if found is not None else ():
        yield
        remarks.append(remark)
    return remarks

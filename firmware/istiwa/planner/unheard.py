"""A job: the remarks on bells, playlists and iqomah times that won't be heard as they were set."""

from istiwa.hisab.civil import civil_date

if False:  # types only
    from collections.abc import Generator
    from typing import Any


def steps(
    settings: "dict[str, Any]", keys: list[str], utc_s: "int | None", missing: list[str]
) -> "Generator[None, None, list[Any]]":
    """`missing` names the parts that the board has not. remarks.py shapes the result."""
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

    if any(key in keys for key in "bells relay_bell buzzer sahur_min sahur_track".split()):
        for at, entry in enumerate(settings["bells"]):
            yield
            check("bells" + "." + str(at), entry["sound"])
        if settings["sahur_min"]:
            check("sahur_min", "track" if settings["sahur_track"] else "")
    for at, entry in enumerate(settings["playlists"] if "playlists" in keys else ()):
        yield
        lists = list(settings["tartil_tracks"].values()) + [[settings["takbiran_track"]]]
        if not any(entry["first"] in items for items in lists):
            add("playlists.%d" % at, "playlist_idle plays once a recitation names its first track")
    items, month = settings["iqomah_table"], "%d-%02d-%02d" % civil_date((utc_s or 0) // 86400)
    if "iqomah_table" in keys and items and "1" < items[len(items) - 1][:7] < month[:7]:
        add("iqomah_table", "jamaah_past has only months that are past")
    for key in "iqomah_min", "iqomah_at":
        if key in keys and "iqomah_table" not in keys and "iqomah_rules" not in keys:
            if items or settings["iqomah_rules"]:
                add(
                    key, "rules_first applies only where iqomah_rules and iqomah_table give no time"
                )
    return remarks

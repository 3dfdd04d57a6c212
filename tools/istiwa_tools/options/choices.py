"""Tells a person what was chosen for them, and which of their own choices won't always apply."""

from collections.abc import Iterator
from typing import Any

from istiwa.hisab import authorities, methods, rows
from istiwa_tools import dates
from istiwa_tools.build.arabic import has_room
from istiwa_tools.geo import countries, places
from istiwa_tools.notes import say, worded
from istiwa_tools.options.provision import Given
from istiwa_tools.phrases import phrase
from istiwa_tools.planning import remarks_on
from istiwa_tools.segments.settings import unused_settings

_USED_BY_PART = {
    "radio": ("wifi_ssid", "ntp_servers"),
    "audio": ("volume", "adzan_track", "subuh_adzan_track", "tarhim_track", "tartil_tracks"),
    "relay": ("relay_lead_s", "relay_hold_s"),
    "buzzer": ("buzzer", "final_beeps_s"),
}


def _named(given: Given) -> dict[str, Any]:
    """A backup names every setting, without anyone having chosen them."""
    return ({} if authorities.is_backup(given.in_file) else given.in_file) | given.by_flags


def say_missing_parts(given: Given, board: dict[str, Any]) -> None:
    for part, keys in _USED_BY_PART.items():
        if not board.get(part) and (unused := [key for key in keys if _named(given).get(key)]):
            say("note", f"this board file has no {part}, so nothing uses {' or '.join(unused)}")
    if "theme" in _named(given) and board.get("panel", {}).get("kind") != "hub75":
        say("note", "this board file has no colour panel, so nothing uses theme")
    if "panel" in board and not has_room(board):
        if unused := [key for key in ("arabic", "pictures") if _named(given).get(key)]:
            say("note", f"this panel is under 16 LEDs high, so nothing uses {' or '.join(unused)}")
    if unused := [key for key in unused_settings(board) if _named(given).get(key)]:
        say("note", f"with this board's digits, nothing uses {' or '.join(unused)}")


def _on_authority(given: Given, chosen: dict[str, Any]) -> Iterator[tuple[str, str]]:
    name, usual = chosen["authority"], countries.authority_at(chosen)
    named = _named(given)
    zone = chosen["zone"] or chosen["zone_rule"]
    if "authority" in named or "method" in named:
        return
    mapped = countries.zone_at((chosen["latitude"], chosen["longitude"]))
    if name == usual and mapped and (local := countries.authority_in(mapped)) != usual:
        yield "warning", phrase("notes.mapped", zone, name, mapped, local)
    elif (name or authorities.NAMES[0]) != usual and chosen["method"] != authorities.row(usual)[
        "method"
    ]:
        if countries.country_at(chosen) not in authorities.countries(name):
            yield "warning", phrase("notes.keeping_method", chosen["method"], usual)
    elif name == usual != authorities.NAMES[0]:
        why = phrase(
            "notes.as_usual" if countries.named_country(chosen) else "notes.by_the_map", zone
        )
        ways = chosen["method"], chosen["asar"], chosen["hijri_calendar"]
        yield "note", phrase("notes.authority", name, *ways, why)


def _on_method(given: Given, chosen: dict[str, Any]) -> Iterator[str]:
    method, row = chosen["method"], methods.row(chosen["method"])
    if "variant" in row:
        title = methods.row(row["variant"])["title"].replace("_", " ")
        yield phrase("notes.variant", title, row["variant"])
    if row.get("hijri_calendar", chosen["hijri_calendar"]) != chosen["hijri_calendar"]:
        if "hijri_calendar" not in given.by_flags:
            usual = row["hijri_calendar"]
            yield phrase("notes.keeping_calendar", chosen["hijri_calendar"], method, usual)


def _remarks(given: Given, chosen: dict[str, Any], schedule: bool) -> Iterator[str]:
    inputs = rows.row("inputs", "")
    keys = [key for key in given.by_flags | given.in_file if schedule or key in inputs]
    chose = set(_named(given))
    if _named(given).get("place"):  # which brings its class unasked
        place = places.nearest(chosen["latitude"], chosen["longitude"])
        chose -= {"place_class"} if place.place_class == chosen["place_class"] else set()
    with_a_point = {"place_class", "elevation_m"} if "latitude" in given.by_flags else set()
    for remark in remarks_on(chosen, keys, dates.now_s()):
        if remark["error"] == "table_first":
            wanted = schedule and remark["field"] in given.by_flags.keys() - with_a_point
        elif remark["error"] == "unused":
            wanted = remark["field"] in chose | {"elevation_m"}
        else:
            wanted = schedule
        if wanted:
            yield worded(remark)


def say_choices(given: Given, chosen: dict[str, Any], schedule: bool = True) -> None:
    """`schedule` says that the command shows or installs the mosque's day, not only its hisab."""
    if chosen["latitude"] is None:
        return
    for kind, text in _on_authority(given, chosen):
        say(kind, text)
    for text in _on_method(given, chosen):
        say("note", text)
    for text in _remarks(given, chosen, schedule):
        say("note", text)
    if (by_zone := methods.row(chosen["method"]).get("by_zone")) and not chosen["timetable"]:
        say("warning", phrase("notes.by_zone", by_zone))

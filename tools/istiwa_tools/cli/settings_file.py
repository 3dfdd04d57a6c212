"""A settings file as it comes back from a person's editor.

The board stores what a place and a zone stand for, not just their names. Someone who edits a
name expects the rest to follow, and only the host has the lists to do that.
"""

import re
from pathlib import Path
from typing import Any

from istiwa import BadInput, settings
from istiwa.planner.charset import unshowable
from istiwa.settings import coordinates, files
from istiwa.settings.schema import SCHEMA
from istiwa_tools import text_file
from istiwa_tools.cli.where import class_at, named_place
from istiwa_tools.geo import places, zones
from istiwa_tools.notes import Notes, say_all

MAX_BYTES = 100_000
_SAME_PLACE_KM = 150


def _strict_json(text: str) -> str:
    """Without comments, or the comma that deleting a last line leaves behind."""
    for unwanted in (r"(?://|#).*", r",(?=\s*[]}])"):
        text = re.sub(rf'("(?:[^"\\\n]|\\.)*"?)|{unwanted}', r"\1", text)
    return text


def _follow_place(changes: dict[str, Any], notes: Notes) -> None:
    name = changes.get("place")
    has_point = changes.get("latitude") is not None or changes.get("longitude") is not None
    if name and isinstance(name, str) and not has_point:
        place = named_place(name, notes)
        # In an edited backup these are still the old place's.
        for key in ("zone", "place_class"):
            if str(changes.get(key, place[key])).strip().lower() != place[key].lower():
                replaced = f"{key} is now {place['place']}'s, {place[key]}"
                notes.append(("warning", f"{replaced}; give latitude and longitude to choose it"))
        changes |= place


def _check_place(whole: dict[str, Any], named: list[places.Place]) -> None:
    point = (whole["latitude"], whole["longitude"])
    km = min((places.distance_km(point, (p.latitude, p.longitude)) for p in named), default=0)
    if km > _SAME_PLACE_KM:
        raise BadInput(
            f"place {whole['place']} is {km:.0f} km from the latitude and longitude: "
            'delete those two lines to use the place, or set place to ""'
        )


def _class_of(whole: dict[str, Any], named: list[places.Place], notes: Notes) -> str:
    if named and places.is_spelling_of(whole["place"], named[0]):
        return named[0].place_class
    return class_at(whole, '"place_class"', notes)


def _follow_zone(changes: dict[str, Any], notes: Notes) -> None:
    name = changes.get("zone")
    if type(name) in (int, float):
        name = str(name)
    if name and isinstance(name, str):
        rule = zones.posix_rule(name)
        if changes.get("zone_rule", rule) != rule:
            advice = 'set zone to "" to give a rule of your own'
            notes.append(("warning", f"zone_rule now follows zone {name}; {advice}"))
        changes |= {"zone": zones.canonical_name(name), "zone_rule": rule}


def _changes_in(data: bytes) -> dict[str, Any]:
    changes = files.parse(_strict_json(text_file.decode(data)).encode())
    for key, parse in (
        ("latitude", coordinates.parse_latitude),
        ("longitude", coordinates.parse_longitude),
    ):
        if changes.get(key) and isinstance(changes[key], str):
            changes[key] = parse(changes[key])
    notes: Notes = []
    _follow_place(changes, notes)
    _follow_zone(changes, notes)
    whole = settings.updated(settings.defaults(), changes)
    named = places.candidates(whole["place"]) if whole["place"] else []
    _check_place(whole, named)
    texts = [whole["mosque_name"], *(notice["text"] for notice in whole["announcements"])]
    if left_out := unshowable(" ".join(texts)):
        notes.append(("warning", f"the panel can't show these, and leaves them out: {left_out}"))
    if whole["latitude"] is not None:
        if "zone_rule" not in changes:
            raise BadInput('coordinates need a zone: add a line such as "zone": "WIB",')
        slip = coordinates.check_location(whole["latitude"], whole["longitude"], whole["zone_rule"])
        if slip:
            notes.append(("warning", slip))
        changes.setdefault("place", "")  # a new point must not keep the old one's name or class
        if "place_class" not in changes:
            changes["place_class"] = whole["place_class"] = _class_of(whole, named, notes)
    say_all(notes)
    # Prayers that the file doesn't name keep what the clock has, not the defaults.
    return {
        key: {name: whole[key][name] for name in given}
        if SCHEMA[key][1][0] == "each"
        else whole[key]
        for key, given in changes.items()
    }


def read_settings(path: Path | str) -> dict[str, Any]:
    """The settings that the file names, checked."""
    data = text_file.read_bytes(Path(path), MAX_BYTES)
    try:
        return _changes_in(data)
    except BadInput as error:
        raise BadInput(f"{path}: {error}", error.code, error.field, error.values) from error

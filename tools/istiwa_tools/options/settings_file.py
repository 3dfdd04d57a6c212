"""A settings file as it comes back from a person's editor, read by the board's own rules."""

import difflib
import json
import re
from binascii import crc32
from pathlib import Path
from typing import Any

from istiwa import BadInput, settings
from istiwa.planner import unpictured
from istiwa.planner.charset import unshowable
from istiwa.settings import restoring, slips, whole
from istiwa.settings.schema import SCHEMA
from istiwa_tools import text_file
from istiwa_tools.build import tables
from istiwa_tools.geo import coordinates, zones
from istiwa_tools.notes import Notes, say_all, worded
from istiwa_tools.options.where import named_place
from istiwa_tools.phrases import phrase
from istiwa_tools.style import STYLE

MAX_BYTES = 400_000


def _strict_json(text: str) -> str:
    """Without comments, or the comma that deleting a last line leaves behind."""
    for unwanted in (r"(?://|#).*", r",(?=\s*[]}])"):
        text = re.sub(rf'("(?:[^"\\\n]|\\.)*"?)|{unwanted}', r"\1", text)
    return text


def _spell_out(changes: dict[str, Any], notes: Notes) -> list[bytes]:
    """The host understands more ways to write these than a board. Gives the zones to look among."""
    for key, parse in (
        ("latitude", coordinates.parse_latitude),
        ("longitude", coordinates.parse_longitude),
    ):
        if changes.get(key) and isinstance(changes[key], str):
            changes[key] = parse(changes[key])
    name, zone = changes.get("place"), changes.get("zone")
    if (
        name
        and isinstance(name, str)
        and changes.get("latitude") is changes.get("longitude") is None
    ):
        changes["place"] = named_place(name, notes)["place"]
    known = list(zones.INDONESIAN)
    if type(zone) in (int, float) or (zone and isinstance(zone, str)):
        changes["zone"] = zones.canonical_name(str(zone))
        known.append(changes["zone"])
    return tables.zone_lines(known)


def _unknown(remark: BadInput) -> str:
    """Raises what is nearly one of our names, and so no later release's."""
    name = str(remark.values[0])
    if remark.field != name and remark.field in SCHEMA:
        raise remark  # there are no new prayers
    if remark.field == name and (near := difflib.get_close_matches(name, SCHEMA, 1, 0.85)):
        raise BadInput(f"{remark}: did you mean {near[0]}?", remark.code, name, remark.values)
    return phrase("notes.unknown_setting", worded(remark))


def _changes_in(data: bytes) -> dict[str, Any]:
    changes = whole.changes_in(_strict_json(text_file.decode(data)).encode())
    notes: Notes = []
    known_zones = _spell_out(changes, notes)
    for remark in whole.finish(restoring.steps(changes, tables.place_lines(), known_zones)):
        notes.append(("note" if str(remark).startswith("class ") else "warning", remark))
    unknown: list[BadInput] = []
    chosen = settings.updated({}, changes, unknown)
    notes += [("warning", _unknown(remark)) for remark in unknown]
    texts = [chosen["mosque_name"], *(notice["text"] for notice in chosen["announcements"])]
    drawn = {strip.split()[0] for strip in chosen["pictures"]}
    texts = [text for text in texts if f"{crc32(text.encode()):08x}" not in drawn]
    texts += [entry["text"] for entry in chosen["phrases"]]
    texts += [name for row in chosen["officers"] + chosen["tarawih_officers"] for name in row]
    texts += [text for entry in chosen["cash"] for text in entry.values() if type(text) is str]
    if left_out := unshowable(" ".join(texts)):
        notes.append(("warning", phrase("notes.unshowable", left_out)))
    for remark in whole.finish(unpictured.steps(chosen, list(changes), True)):
        notes.append(("warning", worded(remark)))
    if chosen["latitude"] is not None:
        if "zone_rule" not in changes:
            raise BadInput('coordinates need a zone: add a line such as "zone": "WIB",')
        if slip := slips.check_location(
            chosen["latitude"], chosen["longitude"], chosen["zone_rule"]
        ):
            notes.append(("warning", slip))
    say_all(notes)
    # Prayers that the file doesn't name keep what the clock has, not the defaults.
    return {
        key: {name: chosen[key].get(name) for name in given or {}}
        if type(chosen[key]) is dict
        else chosen[key]
        for key, given in changes.items()
    }


def checked_changes(values: dict[str, Any]) -> dict[str, Any]:
    """Settings from flags or cells, checked and remarked on as a file's are."""
    changes = _changes_in(json.dumps(values | {"format": 1}).encode()) if values else {}
    return {key: changes[key] for key in values}


def read_style(path: Path | str) -> dict[str, Any]:
    """What is style in a settings file. The rest is not looked at: it is another mosque's."""
    data = text_file.read_bytes(Path(path), MAX_BYTES)
    try:
        changes = whole.changes_in(_strict_json(text_file.decode(data)).encode())
        restoring.unwrap(changes)
        if not changes.keys() & STYLE.keys():
            raise BadInput("it holds no style: `istiwa backup --style` saves a clock's")
    except BadInput as error:
        raise BadInput(f"{path}: {error}") from error
    return {key: changes[key] for key in STYLE if key in changes}


def read_settings(path: Path | str) -> dict[str, Any]:
    """The settings that the file names, checked."""
    data = text_file.read_bytes(Path(path), MAX_BYTES)
    try:
        return _changes_in(data)
    except BadInput as error:
        raise BadInput(f"{path}: {error}", error.code, error.field, error.values) from error

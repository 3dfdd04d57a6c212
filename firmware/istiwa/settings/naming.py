"""A job: whoever writes a place's or a zone's name in a settings file means what it stands for.

Each line of the two tables is its spellings between spaces, then JSON: see build/tables.py.
"""

import json
import math

from istiwa import BadInput, asset, const
from istiwa.settings.lines import lines

if False:  # types only
    from collections.abc import Generator
    from typing import Any

    from istiwa.settings import Settings
    from istiwa.settings.lines import Source

_SAME_PLACE_KM = const(150)
_ABROAD_KM = const(330)  # no part of Indonesia is so far from every place
_KM_PER_DEGREE = const(111)
_PLACES = asset("places.txt")
_ZONES = asset("zones.txt")


def spelling(name: str) -> bytes:
    return bytes(byte for byte in name[:80].encode().lower() if byte not in b" .,_'")


def _rows(source: "Source", name: "str | None") -> "Generator[Any]":
    """The rows of that name, or all; and None for each other row."""
    word = b"" if name is None else b" %s " % spelling(name)
    for line in lines(source):
        at = line.find(b"[")
        yield json.loads(line[at:]) if word in line[:at] else None


def _km(row: "Any", changes: "Settings") -> float:
    """Flat, which is near enough so close to the equator."""
    north, east = row[1] - changes["latitude"], row[2] - changes["longitude"]
    return math.sqrt(north * north + east * east) * _KM_PER_DEGREE


def steps(
    changes: "Settings", places: "Source" = _PLACES, zones: "Source" = _ZONES
) -> "Generator[None, None, list[BadInput]]":
    """Completes `changes`, and gives remarks on it. What is of the wrong type is left alone."""

    def put(key: str, value: object, text: str) -> None:
        if key in changes and spelling(str(changes[key])) != spelling(str(value)):
            remarks.append(BadInput(key + text, "followed", key, (value,)))
        changes[key] = value

    remarks: list[BadInput] = []
    named, name = [], changes.get("place")
    for row in _rows(places, name) if name and type(name) is str else ():
        yield
        if row:
            named.append(row)
    if name and type(name) is str and changes.get("latitude") is changes.get("longitude") is None:
        if named:
            changes["place"], changes["latitude"], changes["longitude"] = named[0][:3]
        if not named or _km(named[-1], changes) > _SAME_PLACE_KM:
            text = "place %s is unknown or ambiguous: give its full name, or its coordinates"
            raise BadInput(text % name[:60], "no_place", "place", (name[:60],))
        text = " is now %s's, %%s; give latitude and longitude to choose it" % named[0][0]
        put("zone", named[0][3], text % named[0][3])
        put("place_class", named[0][4], text % named[0][4])
        changes.pop("zone_rule", None)
    zone = changes.get("zone")
    if zone and type(zone) is str:
        found = None
        for row in _rows(zones, zone):
            found = row or found
            yield
        if found:
            changes["zone"] = zone = found[0]
            text = ' now follows zone %s; set zone to "" to give a rule of your own' % zone
            put("zone_rule", found[1], text)
        else:
            remarks.append(BadInput("unknown zone " + zone[:64], "bad_zone", "zone", (zone[:64],)))
            if "zone_rule" not in changes:
                raise remarks[-1]
    for key in "latitude", "longitude":
        if type(changes.get(key)) not in (int, float) or abs(changes[key]) > 180:
            return remarks
    if named and (km := min(_km(row, changes) for row in named)) > _SAME_PLACE_KM:
        text = "place %s is %d km from the latitude and longitude: delete those two lines to use"
        text = text % (name, km) + ' the place, or set place to ""'
        raise BadInput(text, "place_moved", "place", (name,))
    changes.setdefault("place", "")  # a new point must not keep the old one's name or class
    if "place_class" not in changes:
        nearest, km = named and named[0], _ABROAD_KM
        abroad = "/" in str(zone) and not str(changes["zone_rule"]).startswith("WI")
        for row in () if named or abroad else _rows(places, None):
            yield
            if _km(row, changes) < km:
                nearest, km = row, _km(row, changes)
        changes["place_class"] = nearest[4] if nearest else "lowland"
        if nearest and not named:
            text = 'class %s, as at %s (%d km away); "place_class" changes it'
            text %= nearest[4], nearest[0], km
            remarks.append(BadInput(text, "followed", "place_class", (nearest[4],)))
    return remarks

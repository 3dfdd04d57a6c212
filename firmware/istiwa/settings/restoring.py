"""A job: the members of a settings file made into changes.

Whoever writes a place's or a zone's name there means what it stands for. build/tables.py describes
the two tables.
"""

import math

from istiwa import BadInput, asset, const
from istiwa.hisab import PRAYERS, TIMES
from istiwa.settings.items import lines

if False:  # types only
    from collections.abc import Generator
    from typing import Any

    from istiwa.settings import Settings
    from istiwa.settings.items import Source

_SAME_PLACE_KM = const(150)
_ABROAD_KM = const(330)  # no part of Indonesia is so far from every place
_KM_PER_DEGREE = const(111)
TABLES: "list[Source]" = [asset("places.txt"), asset("zones.txt")]  # the host has them in RAM


def unwrap(changes: "Settings") -> None:
    """Leaves only the settings."""
    changes.pop("crc", None)
    version = changes.pop("format", None)
    if type(version) is str and version.strip().encode().isdigit():
        version = int(version)
    if type(version) not in (int, float) or version < 1:
        raise BadInput('the settings file needs the line "format": 1,', "bad_file")
    if version > 1:
        text = "the settings file has format %s, from a newer Istiwa: update this one first"
        raise BadInput(text % version, "newer_format")
    if not changes:
        raise BadInput("the settings file names no setting", "no_settings")
    # A file with all three is a backup, which says who has none by leaving them out.
    some = {"margin_min": TIMES[1:], "correction_min": TIMES, "iqomah_at": PRAYERS}
    if all(type(changes.get(key)) is dict for key in some):
        changes.setdefault("layout", "one-time")  # which is all that the first release had
        for key in some:
            for name in some[key]:
                changes[key].setdefault(name, None)


def spelling(name: bytes) -> bytes:
    return name.lower().replace(b" ", b"").replace(b".", b"").replace(b"kabupaten", b"kab")


def _find(source: "Source", name: bytes) -> "Generator[Any]":
    """The places of that name, or with no name all; and None for each of the others."""
    for line in lines(source):
        words = line.rstrip().split(b"|")
        label = spelling(words[0])
        if not name or name in words[5:] or label in (name, b"kota" + name, b"kab" + name):
            zone = "WIB WITA WIT".split()[int(words[3])]
            kind = "lowland highland high-mountain".split()[int(words[4])]
            yield words[0].decode(), float(words[1]), float(words[2]), zone, kind
        else:
            yield None


def _km(row: "Any", changes: "Settings") -> float:
    """Flat, which is near enough so close to the equator."""
    north, east = row[1] - changes["latitude"], row[2] - changes["longitude"]
    return math.sqrt(north * north + east * east) * _KM_PER_DEGREE


def steps(changes: "Settings", *args: "Source") -> "Generator[None, None, list[BadInput]]":
    """Completes `changes`, and gives remarks on it. What is of the wrong type is left alone."""

    def put(key: str, value: object, text: str) -> None:
        if key in changes and str(changes[key]).strip().lower() != str(value).lower():
            remarks.append(BadInput(key + text, "followed", key, (value,)))
        changes[key] = value

    places, zones = args or TABLES
    unwrap(changes)
    remarks: list[BadInput] = []
    named, name = [], changes.get("place")
    for row in _find(places, spelling(name.encode()) or b"?") if name and type(name) is str else ():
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
        found, word = None, b" %s " % zone.strip().replace(" ", "_").encode().lower()
        for line in lines(zones):
            yield
            if (at := line.lower().find(word, line.find(b"| "))) > 0:
                found = line[at + 1 : at + len(word) - 1].decode(), line.split(b"|")[0].decode()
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
        for row in () if named or abroad else _find(places, b""):
            yield
            if _km(row, changes) < km:
                nearest, km = row, _km(row, changes)
        changes["place_class"] = nearest[4] if nearest else "lowland"
        if nearest and not named:
            text = 'class %s, as at %s (%d km away); "place_class" changes it'
            text %= nearest[4], nearest[0], km
            remarks.append(BadInput(text, "followed", "place_class", (nearest[4],)))
    return remarks

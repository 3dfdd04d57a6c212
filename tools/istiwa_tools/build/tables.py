"""The tables that the board checks settings by: the schema, the places and the zones."""

import json
from collections.abc import Iterable
from functools import cache

from istiwa.settings import schema
from istiwa.settings.naming import spelling
from istiwa_tools.geo import countries, places, zones


def _line(names: Iterable[str], *values: object) -> bytes:
    spellings = b" ".join(dict.fromkeys(map(spelling, names)))
    return b" %s %s\n" % (spellings, json.dumps(values, separators=(",", ":")).encode())


@cache
def place_lines() -> list[bytes]:
    """A city comes before the regency of the same name."""
    lines = []
    for place in sorted(places.all_places(), key=lambda place: not place.name.startswith("KOTA")):
        bare = place.label.removeprefix("Kota ").removeprefix("Kab. ")
        names = [place.label, bare, place.label.replace("Kab. ", "Kabupaten ")]
        names += [old for old, new in places.RENAMED.items() if new.encode() == spelling(bare)]
        values = (place.label, place.latitude, place.longitude, place.zone, place.place_class)
        lines.append(_line(names, *values))
    return lines


def zone_line(name: str) -> bytes:
    return _line([name], name, zones.posix_rule(name), countries.authority_in(name))


@cache
def assets() -> dict[str, bytes]:
    hours = [zones.hours_label(minutes) for minutes in range(-720, 841, 30) if minutes]
    return {
        "schema.txt": b"".join(schema.compiled()),
        "places.txt": b"".join(place_lines()),
        "zones.txt": b"".join(map(zone_line, [*zones.all_rules(), *hours])),
    }

"""The tables that the board checks settings by: the schema, the places and the zones."""

from collections.abc import Iterable
from functools import cache

from istiwa.settings import schema
from istiwa.settings.restoring import spelling
from istiwa_tools.geo import countries, places, zones

_ZONES_A_LINE = 12  # the board reads a line whole


@cache
def place_lines() -> list[bytes]:
    """Label|latitude|longitude|zone|class, those two by number, and then any other names.

    A city comes before the regency of the same name.
    """
    lines = []
    for place in sorted(places.all_places(), key=lambda place: not place.name.startswith("KOTA")):
        bare = spelling(place.label.removeprefix("Kota ").removeprefix("Kab. ").encode()).decode()
        kind = list(places.CLASSES.values()).index(place.place_class)
        fields = [place.label, place.latitude, place.longitude, place.utc_offset - 7, kind]
        fields += [old for old, new in places.RENAMED.items() if new == bare]
        lines.append("|".join(map(str, fields)).encode() + b"\n")
    return lines


def zone_lines(names: Iterable[str]) -> list[bytes]:
    """Rule|authority|, and then the zones that have both, between spaces."""
    alike: dict[str, list[str]] = {}
    for name in names:
        alike.setdefault(f"{zones.posix_rule(name)}|{countries.authority_in(name)}|", []).append(
            name
        )
    return [
        " ".join([start, *group[at : at + _ZONES_A_LINE], "\n"]).encode()
        for start, group in alike.items()
        for at in range(0, len(group), _ZONES_A_LINE)
    ]


@cache
def assets() -> dict[str, bytes]:
    hours = [zones.hours_label(minutes) for minutes in range(-720, 841, 30) if minutes]
    return {
        "schema.txt": b"".join(schema.compiled()),
        "places.txt": b"".join(place_lines()),
        "zones.txt": b"".join(zone_lines([*zones.all_rules(), *hours])),
    }

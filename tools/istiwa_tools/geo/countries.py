"""The country that a place is in, from its zone, and so the authority that it follows."""

from collections.abc import Mapping
from functools import cache
from typing import Any

import tzfpy

from istiwa.hisab import authorities
from istiwa.settings.slips import in_indonesia
from istiwa_tools.geo import places, zones

Point = tuple[float, float]

# Towns that lie nearer another country's point than their own zone's city.
_BORDER_TOWNS = {
    "Asia/Kuala_Lumpur": ((1.49, 103.76), (2.19, 102.25), (5.41, 100.33), (6.13, 102.24)),
    "Asia/Kuching": ((4.4, 113.99), (4.75, 115.01), (5.28, 115.24), (5.98, 116.07), (4.25, 117.89)),
    "Asia/Dili": ((-9.2, 124.37), (-8.99, 125.22)),
}
BORDER_KM = 60  # a zone with a town this little farther than the nearest may be the right one


@cache
def _authority_by_country() -> dict[str, str]:
    return {
        country: name
        for name in reversed(authorities.NAMES)
        for country in authorities.countries(name)
    }


@cache
def _country_by_zone() -> dict[str, str]:
    return zones.countries() | dict.fromkeys(zones.INDONESIAN, "ID")


def authority_of(country: str) -> str:
    """The row that names no country is for all the rest."""
    return _authority_by_country().get(country) or _authority_by_country()[""]


def authority_in(zone: str) -> str:
    """Nothing for a zone that is no country's."""
    return authority_of(_country_by_zone()[zone]) if zone in _country_by_zone() else ""


def authority_by_zone() -> dict[str, str]:
    """For each zone whose country has a row of its own."""
    known = _authority_by_country()
    return {zone: known[code] for zone, code in _country_by_zone().items() if code in known}


@cache
def _towns() -> list[tuple[Point, str]]:
    return [
        *(((place.latitude, place.longitude), place.zone) for place in places.all_places()),
        *(
            (city, zone)
            for zone, code in zones.countries().items()
            if code != "ID" and (city := zones.city_of(zone))
        ),
        *((town, zone) for zone, towns in _BORDER_TOWNS.items() for town in towns),
    ]


def neighbours() -> list[tuple[Point, str]]:
    """The foreign towns that `zones_near` can come upon: the page applies the same rule."""
    return [
        (town, zone)
        for town, zone in _towns()
        if zone not in zones.INDONESIAN and -12 < town[0] < 7 and 94 < town[1] < 142
    ]


def zones_near(point: Point) -> list[str]:
    """The zones that a point in or beside Indonesia may be in, nearest first; elsewhere none."""
    if not in_indonesia(*point):
        return []
    found = sorted((places.distance_km(point, town), zone) for town, zone in _towns())
    return list(dict.fromkeys(zone for km, zone in found if km <= found[0][0] + BORDER_KM))


def zone_at(point: Point) -> str | None:
    """By the map of the world's zones. None on the high seas."""
    zone = tzfpy.get_tz(point[1], point[0])
    return zone if zone in _country_by_zone() else None


def named_country(settings: Mapping[str, Any]) -> str | None:
    """None if the zone doesn't tell: it is only hours, or an Indonesian one used far abroad."""
    zone = settings["zone"]
    if zone in zones.INDONESIAN and (
        settings["zone_rule"] != zones.posix_rule(zone)
        or not in_indonesia(settings["latitude"], settings["longitude"])
    ):
        return None
    return _country_by_zone().get(zone)


def country_at(settings: Mapping[str, Any]) -> str:
    """The zone's country, or else the map's; at sea, the nearest town's."""
    if country := named_country(settings):
        return country
    point = settings["latitude"], settings["longitude"]
    zone = zone_at(point) or min(_towns(), key=lambda town: places.distance_km(point, town[0]))[1]
    return _country_by_zone()[zone]


def authority_at(settings: Mapping[str, Any]) -> str:
    """Nothing until there is a place."""
    return "" if settings["latitude"] is None else authority_of(country_at(settings))

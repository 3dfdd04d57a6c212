"""Where each mosque of a file is, by its columns of coordinates."""

from dataclasses import dataclass

from istiwa import BadInput
from istiwa.settings import slips
from istiwa.settings.coordinates import parse_pair
from istiwa_tools.audit import cells
from istiwa_tools.geo import coordinates, places, zones
from istiwa_tools.phrases import phrase

_BORDER_KM = 150  # nearer than this to a place of the given zone, that zone is believed


@dataclass(frozen=True)
class Site:
    latitude: float
    longitude: float
    zone: str | None

    def __str__(self) -> str:
        return f"{self.latitude:.4f}, {self.longitude:.4f}"


def site_in(texts: dict[str, str], place: str) -> Site | None:
    """From one row's cells, by their columns' roles."""
    latitude, longitude, point, zone = (
        "" if cells.is_blank(texts.get(role, "")) else texts[role]
        for role in ("latitude", "longitude", "point", "zone")
    )
    try:
        if point:
            found = parse_pair(point)
        elif latitude and longitude:
            found = coordinates.parse_both(latitude, longitude)
        elif latitude or longitude:
            raise BadInput(phrase("audit.half_a_point"))
        else:
            return None
        return Site(*found, zones.canonical_name(zone) if zone else None)
    except BadInput as error:
        raise BadInput(f"{place}: {error}") from None


def zone_at(site: Site, given: str | None) -> str | None:
    """The row's own zone, or the given one; but a list of Indonesian mosques may span all three."""
    point = (site.latitude, site.longitude)
    if site.zone or not slips.in_indonesia(*point):
        return site.zone or given
    alike = [place for place in places.all_places() if place.zone == given]
    km = min((places.distance_km(point, (p.latitude, p.longitude)) for p in alike), default=0)
    return places.nearest(*point).zone if km > _BORDER_KM else given

"""Kemenag's timetable places, and finding one by the name a person types."""

import csv
import difflib
import math
import re
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache, lru_cache
from typing import Any

from istiwa import BadInput
from istiwa_tools import paths
from istiwa_tools.geo import zones

FITTED = "Coordinates and classes are fitted to Kemenag's timetables, not published by Kemenag."
CLASSES = {
    (-1, -20, -18): "lowland",
    (-2, -20, -18): "highland",
    (-2, -21, -19): "high-mountain",
}

_MAX_LISTED = 12
_EARTH_RADIUS_KM = 6371
_KINDS = {"kab": "kab", "kabupaten": "kab", "kota": "kota", "kotamadya": "kota", "kodya": "kota"}
_SHORT_WORDS = {"kep": "kepulauan", "kabupaten": "kab", "adm": "", "administrasi": "", "dki": ""}
# Everyday and newer names, without spaces. Kemenag has one timetable for all of Jakarta.
_ALIASES = {
    "jakarta": "jakartapusat jakartautara jakartabarat jakartaselatan jakartatimur",
    "yogyakarta": "jogja jogjakarta yogya",
    "surakarta": "solo",
    "tangerangselatan": "tangsel",
    "makassar": "makasar ujungpandang",
    "padangsidempuan": "padangsidimpuan",
    "pahuwato": "pohuwato",
    "tobasamosir": "toba",
    "mamujuutara": "pasangkayu",
    "malukutenggarabarat": "kepulauantanimbar tanimbar",
}
RENAMED = {alias: name for name, aliases in _ALIASES.items() for alias in aliases.split()}


@dataclass(frozen=True)
class Place:
    name: str  # as Kemenag spells it: KAB. BOGOR
    province: str
    utc_offset: int
    latitude: float
    longitude: float
    place_class: str
    doubt: str  # why Kemenag's own point looks wrong, if it does

    @property
    def label(self) -> str:
        return self.name.title().replace(" Dan ", " dan ")

    @property
    def zone(self) -> str:
        return next(name for name, hours in zones.INDONESIAN.items() if hours == self.utc_offset)

    def settings(self) -> dict[str, Any]:
        return {
            "place": self.label,
            "latitude": self.latitude,
            "longitude": self.longitude,
            "zone": self.zone,
            "zone_rule": zones.posix_rule(self.zone),
            "place_class": self.place_class,
        }


@cache
def all_places() -> tuple[Place, ...]:
    with (paths.DATA / "places.csv").open(encoding="utf-8", newline="") as file:
        return tuple(
            Place(
                row["place"],
                row["province"],
                int(row["utc_offset"]),
                float(row["latitude"]),
                float(row["longitude"]),
                CLASSES[int(row["horizon_deg"]), int(row["subuh_deg"]), int(row["isya_deg"])],
                row["doubt"],
            )
            for row in csv.DictReader(file)
        )


@lru_cache(maxsize=1024)
def _words(text: str) -> list[str]:
    plain = "".join(c for c in unicodedata.normalize("NFKD", text) if not unicodedata.combining(c))
    words = (_SHORT_WORDS.get(word, word) for word in re.findall(r"[^\W_]+", plain.lower()))
    return [word for word in words if word]


def _split_kind(text: str) -> tuple[str, list[str]]:
    words = _words(text)
    return (_KINDS[words[0]], words[1:]) if words and words[0] in _KINDS else ("", words)


@cache
def _bare_name(place: Place) -> str:
    """No prefix and no spaces, since Tanjung Pinang is also written Tanjungpinang."""
    return "".join(_split_kind(place.name)[1])


def _has_words(text: str, words: list[str]) -> bool:
    return f" {' '.join(words)} " in f" {' '.join(_words(text))} "


def candidates(name: str) -> list[Place]:
    """The places that `name` could mean, the city before the regency of the same name."""
    name, _, province = name.partition(",")
    kind, words = _split_kind(name)
    if not words:
        return []
    within = "".join(_words(province))
    places = [place for place in all_places() if within in "".join(_words(place.province))]
    bare = "".join(words)
    names = (bare, kind + bare, RENAMED.get(bare))  # "Kota Baru" is Kab. Kotabaru
    found = [place for place in places if _bare_name(place) in names]
    found = found or [
        place
        for place in places
        if _has_words(place.name, words) or _has_words(place.province, words)
    ]
    found = [place for place in found if _split_kind(place.name)[0] == kind != ""] or found
    return sorted(found, key=lambda place: not place.name.startswith("KOTA"))


def near_misses(name: str) -> list[Place]:
    bare = "".join(_split_kind(name[:100].partition(",")[0])[1])
    names = {_bare_name(place) for place in all_places()}
    begun = sorted(known for known in names if len(bare) > 2 and known.startswith(bare))
    close = dict.fromkeys(begun + difflib.get_close_matches(bare, names, n=3, cutoff=0.75))
    return [place for known in close for place in all_places() if _bare_name(place) == known]


def unknown_place(name: str) -> BadInput:
    near = " or ".join(place.label for place in near_misses(name)[:4])
    hint = f"did you mean {near}?" if near else "see `istiwa places`, or give --lat, --lon and --tz"
    return BadInput(f"unknown place {name!r}: {hint}", "place", "place")


def _listed(places: Sequence[Place]) -> str:
    spread = len({place.province for place in places}) > 1
    shown = [place.label + f" ({place.province})" * spread for place in places[:_MAX_LISTED]]
    more = len(places) - len(shown)
    return ", ".join(shown) + (f" and {more} more (see `istiwa places`)" if more else "")


def find(name: str) -> Place:
    """The one place meant. A bare "Bandung" is the city, not the regency around it."""
    found = candidates(name)
    if not found:
        raise unknown_place(name)
    if len({(_bare_name(place), place.province) for place in found}) > 1:
        raise BadInput(f"place {name!r} is ambiguous: {_listed(found)}", "place", "place")
    return found[0]


def is_spelling_of(name: str, place: Place) -> bool:
    kind, words = _split_kind(name.partition(",")[0])
    return "".join(words) == _bare_name(place) and kind in ("", _split_kind(place.name)[0])


def search(text: str) -> list[Place]:
    """Wider than `find`: every word typed occurs somewhere in the name or the province."""
    words, meant = _words(text), candidates(text)
    if not words:  # none, or only such as DKI, which `_words` drops
        return [place for place in all_places() if text.strip().lower() in place.province.lower()]
    return [
        place
        for place in all_places()
        if place in meant
        or all(word in "".join(_words(f"{place.name} {place.province}")) for word in words)
    ]


def distance_km(first: tuple[float, float], second: tuple[float, float]) -> float:
    lat1, lon1, lat2, lon2 = map(math.radians, (*first, *second))
    across = math.cos(lat1) * math.cos(lat2) * math.sin((lon2 - lon1) / 2) ** 2
    haversine = math.sin((lat2 - lat1) / 2) ** 2 + across
    return 2 * _EARTH_RADIUS_KM * math.asin(math.sqrt(min(haversine, 1)))


def nearest(latitude: float, longitude: float) -> Place:
    point = (latitude, longitude)
    return min(
        all_places(), key=lambda place: distance_km(point, (place.latitude, place.longitude))
    )

"""WHERE on the command line: `--place`, or `--lat`, `--lon` and `--tz`."""

import argparse
import re
from typing import Any

from istiwa import BadInput
from istiwa.hisab import methods
from istiwa.settings import slips
from istiwa.settings.coordinates import parse_pair
from istiwa_tools import dates
from istiwa_tools.geo import coordinates, countries, places, zones
from istiwa_tools.notes import Notes, say_all
from istiwa_tools.phrases import either, phrase

_NEEDED = "give --place NAME, or --lat DEG --lon DEG --tz ZONE"
_RULE_CHECKED_DAYS = 3653  # a clock is expected to hang for ten years


def add_where(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group("where", _NEEDED)
    group.add_argument(
        "--place", metavar="NAME", help="one of Kemenag's places: see `istiwa places`"
    )
    group.add_argument("--lat", metavar="DEG", help="-6.2, -6,2 or 6°12'LS; or a pair from a map")
    group.add_argument("--lon", metavar="DEG", help="106.8, 106,8 or 106°48'BT")
    group.add_argument("--tz", metavar="ZONE", help="an IANA name, WIB, WITA, WIT, or hours")
    group.add_argument(
        "--elevation",
        metavar="M",
        help="metres above the visible horizon, not the sea; only for a method that takes it",
    )
    group.add_argument(
        "--class",
        dest="place_class",
        type=str.lower,
        choices=list(places.CLASSES.values()),
        help="Kemenag's class of place (default: that of the place, or of the nearest one)",
    )


def _elevation_m(text: str) -> float:
    found = re.fullmatch(r"(-?\d{1,6})(?:[.,](\d+))? *(?:m|mdpl)?", text.strip().lower())
    if not found:
        raise BadInput(f"can't read elevation {text!r}: give metres, such as 768")
    whole, fraction = found.groups()
    if fraction and len(fraction) == 3 and len(whole) == 1 and whole != "0":
        raise BadInput(f"elevation {text!r} is ambiguous: write {whole}{fraction} for thousands")
    return float(f"{whole}.{fraction}") if fraction else int(whole)


def _zone_settings(name: str) -> dict[str, Any]:
    return {"zone": zones.canonical_name(name), "zone_rule": zones.posix_rule(name)}


def _doubt(place: places.Place) -> str:
    kind = next(word for word in ("latitude", "longitude", "moved") if word in place.doubt)
    return phrase(f"notes.doubt_{kind}", *re.findall(r"\d+", place.doubt))


def named_place(name: str, notes: Notes) -> dict[str, Any]:
    place = places.find(name)
    if others := places.candidates(name)[1:]:
        notes.append(("note", phrase("notes.also_a_place", place.label, others[0].label)))
    elif not places.is_spelling_of(name, place):
        notes.append(("note", phrase("notes.place", place.label, place.province)))
    if place.doubt:
        notes.append(("warning", phrase("notes.doubt", place.label, _doubt(place))))
    return place.settings()


def _own_point(args: argparse.Namespace) -> dict[str, Any]:
    if args.lat is None:
        raise BadInput("--lon needs --lat")
    if args.lon is not None:
        latitude, longitude = coordinates.parse_both(args.lat, args.lon)
    else:
        try:
            coordinates.parse_latitude(args.lat)
        except BadInput as error:
            if error.code == "range":
                raise
            latitude, longitude = parse_pair(args.lat)
        else:
            raise BadInput("--lat needs --lon")
    if args.tz is None:
        near = countries.zones_near((latitude, longitude))
        hint = " or ".join(near) or countries.zone_at((latitude, longitude))
        hint = hint or "an IANA name or hours"
        hint += ", whichever side of the border it is on" * (len(near) > 1)
        raise BadInput(f"coordinates need a zone: add --tz with {hint}")
    return {"place": "", "latitude": latitude, "longitude": longitude}


def _other_hemisphere(point: tuple[float, float], zone: str) -> str | None:
    """Sydney without its minus is in the right zone for its longitude, but far from Sydney."""
    city = zones.city_of(zone)
    mirrored = (-point[0], point[1])
    if city and places.distance_km(city, mirrored) < 1000 < places.distance_km(city, point) / 2:
        return phrase("notes.hemisphere", point[0], zone)
    return None


def _zone_warnings(changes: dict[str, Any]) -> list[object]:
    point, zone = (changes["latitude"], changes["longitude"]), changes["zone"]
    slip = slips.check_location(*point, changes["zone_rule"]) or _other_hemisphere(point, zone)
    warnings: list[object] = [slip] if slip else []
    near = countries.zones_near(point)
    if not slip and zone in zones.INDONESIAN and near and zone not in near:
        warnings.append(phrase("notes.towns_keep", either(near), zone))
    elif not slip and zone in zones.INDONESIAN and near and near[0] not in zones.INDONESIAN:
        warnings.append(phrase("notes.nearest_keeps", near[0]))
    today = dates.to_day(dates.today(changes))
    if (day := zones.first_departure(zone, today, _RULE_CHECKED_DAYS)) is not None:
        warnings.append(phrase("notes.departs", zone, dates.from_day(day)))
    return warnings


def class_at(changes: dict[str, Any], override: str, notes: Notes) -> str:
    """The nearest place's class. `override` is how the person could give another."""
    if countries.country_at(changes) != "ID":
        return "lowland"
    point = (changes["latitude"], changes["longitude"])
    place = places.nearest(*point)
    km = places.distance_km(point, (place.latitude, place.longitude))
    if changes.get("method") not in methods.NAMES or "place_class" in methods.row(
        changes["method"]
    ):
        kind = phrase(f"notes.{place.place_class}")
        notes.append(("note", phrase("notes.class", kind, place.label, km, override)))
    return place.place_class


def _height_settings(args: argparse.Namespace) -> dict[str, Any]:
    changes = {} if args.elevation is None else {"elevation_m": _elevation_m(args.elevation)}
    return changes | ({"place_class": args.place_class} if args.place_class else {})


def where_changes(
    args: argparse.Namespace, default: str | None = None, placed: bool = False
) -> dict[str, Any]:
    """The settings that WHERE gives: none if it is absent and there is no default place.

    `placed` says that a settings file gives the place. Notes and warnings go to stderr.
    """
    notes: Notes = []
    own_point = args.lat is not None or args.lon is not None
    name = default if args.place is None else args.place
    if own_point and args.place is not None:
        raise BadInput("give either --place or --lat and --lon, not both")
    if own_point:
        changes = _own_point(args)
    elif args.place is None and args.tz is not None:
        raise BadInput("--tz needs --lat and --lon")
    elif name is not None:
        changes = named_place(name, notes)
    elif _height_settings(args) and not placed:
        raise BadInput(f"--elevation and --class need a place: {_NEEDED}")
    else:
        return _height_settings(args)
    changes |= {"elevation_m": 0} | _height_settings(args)
    if args.tz is not None:
        changes |= _zone_settings(args.tz)
        notes += [("warning", warning) for warning in _zone_warnings(changes)]
    if own_point and not args.place_class:
        method = {"method": getattr(args, "method", None)}
        heeded = notes if "method" in args else []  # only prayer times depend on the class
        changes["place_class"] = class_at(changes | method, "--class", heeded)
    say_all(notes)
    return changes

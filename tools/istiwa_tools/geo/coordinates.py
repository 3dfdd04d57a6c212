"""A latitude or a longitude that is given apart from the other. The board reads only pairs."""

from istiwa import BadInput
from istiwa.settings.coordinates import angle, checked, on_earth, words


def _read(text: str, field: str) -> float:
    letters, example = ("NS", "-6.2 or 6°12'S") if field == "latitude" else ("EW", "106°49'E")
    try:
        degrees, letter = angle(words(text.strip().rstrip(",")))
    except (ValueError, IndexError):
        message = f"can't read {field} '{text[:40]}': write it like {example}"
        raise BadInput(message, "coordinate", field) from None
    if letter not in letters:
        message = "%s '%s' points the wrong way: are latitude and longitude swapped?"
        raise BadInput(message % (field, text), "swapped", field)
    return degrees


def parse_latitude(text: str) -> float:
    return checked(_read(text, "latitude"), "latitude")


def parse_longitude(text: str) -> float:
    return checked(_read(text, "longitude"), "longitude")


def parse_both(latitude: str, longitude: str) -> tuple[float, float]:
    """Unlike the two above, this can tell swapped values from ones out of range."""
    return on_earth(_read(latitude, "latitude"), _read(longitude, "longitude"))

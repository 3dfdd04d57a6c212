"""The small print of a timetable: where it is for, and how it was reckoned."""

from collections import Counter
from typing import Any

from istiwa.hisab import TIMES, methods
from istiwa.hisab.criteria import Method, method_of
from istiwa.hisab.fixed import DEGREE
from istiwa_tools.geo import places
from istiwa_tools.reports.notation import dms, plus_minus
from istiwa_tools.words import CALENDARS, LANGUAGES, Words


def _degrees(angle: int, words: Words) -> str:
    text = f"{round(angle / DEGREE, 2):g}°".replace("-", "−")
    return text.replace(".", words.say("decimal_mark"))


def _with_hemisphere(degrees: float, positive: str, negative: str) -> str:
    return f"{dms(abs(degrees), 0)} {negative if degrees < 0 else positive}"


def position(settings: dict[str, Any]) -> str:
    north, south, east, west = LANGUAGES[settings["language"]].compass
    parts = [
        _with_hemisphere(settings["latitude"], north, south),
        _with_hemisphere(settings["longitude"], east, west),
    ]
    return ", ".join(parts + [f"{settings['elevation_m']:.0f} m"] * bool(settings["elevation_m"]))


def _angles(method: Method, words: Words) -> str:
    _, subuh, *_, maghrib, isya = words.times
    parts = [f"{subuh} {_degrees(method.subuh, words)}"]
    if method.isya_after_min:
        parts.append(f"{isya} {words.say('after_maghrib', method.isya_after_min)}")
        if "ramadan" in method.row:
            parts[-1] += f" ({words.say('longer_in_ramadan')})"
    else:
        parts.append(f"{isya} {_degrees(method.isya, words)}")
    parts.append(words.say("horizon", _degrees(method.horizon, words)))
    if method.maghrib != method.horizon:
        parts.append(f"{maghrib} {_degrees(method.maghrib, words)}")
    return ", ".join(parts)


def _signed(minutes: dict[str, int]) -> list[str]:
    return [
        f"{name}\N{NO-BREAK SPACE}{plus_minus(value)}" for name, value in minutes.items() if value
    ]


def _margins(method: Method, words: Words) -> str:
    margins = dict(zip(words.times[1:], method.margins_min[1:], strict=True))
    margins[words.times[TIMES.index("terbit")]] *= -1
    usual = Counter(margins.values()).most_common(1)[0][0]
    unusual = {name: minutes for name, minutes in margins.items() if minutes != usual}
    if 0 in unusual.values():  # "others" would seem to cover it
        return ", ".join(_signed(margins))
    return ", ".join(_signed(unusual | {words.say("others"): usual}))


def method_title(settings: dict[str, Any]) -> str:
    name: str = settings["method"]
    return methods.row(name).get("title", name.replace("-", " ").title()).replace("_", " ")


def method_notes(settings: dict[str, Any]) -> list[str]:
    words, method = LANGUAGES[settings["language"]], method_of(settings)
    notes = [f"{method_title(settings)}: {_angles(method, words)}"]
    if "by_zone" in method.row and not settings["timetable"]:
        notes.append(words.say("by_zone", method.row["by_zone"]))
    if settings["asar"] == "hanafi":
        notes.append(words.say("hanafi"))
    if margins := _margins(method, words):
        notes.append(words.say("margins", margins))
    corrections = [settings["correction_min"].get(time, 0) for time in TIMES]
    if any(corrections):
        named = dict(zip(words.times, corrections, strict=True))
        notes.append(words.say("corrections", ", ".join(_signed(named))))
    early_min = settings["imsak_before_min"]
    return notes + [words.say("imsak_before", early_min)] * bool(early_min)


def calendar_notes(settings: dict[str, Any], from_table: bool) -> list[str]:
    words = LANGUAGES[settings["language"]]
    name = CALENDARS[settings["hijri_calendar"]] if from_table else words.say("arithmetic")
    if settings["hijri_shift_days"] or settings["hijri_moves"]:
        return [words.say("calendar", words.say("adjusted", name))]
    return [words.say("calendar", name)] + [words.say("isbat")] * (name == CALENDARS["mabims"])


def place_notes(settings: dict[str, Any]) -> list[str]:
    """What must be said when the point is one of the shipped places."""
    words, point = LANGUAGES[settings["language"]], (settings["latitude"], settings["longitude"])
    place = places.nearest(*point)
    if places.distance_km(point, (place.latitude, place.longitude)) > 0.005:
        return []
    return [words.say("fitted")] + [words.say("doubt")] * bool(place.doubt)

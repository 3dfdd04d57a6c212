"""Angles, durations, clock times and places, as the workbench writes them."""

import datetime
from typing import Any

from istiwa.hisab import methods
from istiwa.hisab.fixed import MINUTE, TURN
from istiwa.hisab.zone import Zone
from istiwa_tools.phrases import figures, phrase, time_name, words


def _sexagesimal(seconds: float, decimals: int) -> tuple[str, int, int, str]:
    """Rounded before it is split, so that 59.996 carries instead of printing as 60.00."""
    scale = 10**decimals
    ticks = round(abs(seconds) * scale)
    minutes, rest = divmod(ticks, 60 * scale)
    last = f"{rest / scale:0{decimals + 3 if decimals else 2}.{decimals}f}"
    return "−" if seconds < 0 and ticks else "", minutes // 60, minutes % 60, last


def dms(degrees: float, decimals: int = 1) -> str:
    sign, whole, minutes, seconds = _sexagesimal(degrees * 3600, decimals)
    return f"{sign}{whole}°{minutes:02}′{seconds}″"


def duration(seconds: float, decimals: int = 2) -> str:
    sign, hours, minutes, last = _sexagesimal(seconds, decimals)
    return f"{sign}{hours}h{minutes:02}m{last}s" if hours else f"{sign}{minutes}m{last}s"


def signed(value: float, tenths: bool) -> str:
    return f"{value:+.{tenths:d}f}" if round(value, int(tenths)) else "0"


def plus_minus(value: float) -> str:
    """For print, with a true minus sign."""
    return f"{value:+g}".replace("-", "−") if value else "0"


def clock(local_ms: int, raw: bool = False) -> str:
    """`HH:MM` or `HH:MM:SS.ss`, ending in +1 or -1 on a neighbouring date."""
    days, into_ms = divmod(local_ms + 5 * raw, TURN)
    minutes, rest_ms = divmod(into_ms, MINUTE)
    seconds = f":{rest_ms // 10 / 100:05.2f}" if raw else ""
    return f"{minutes // 60:02}:{minutes % 60:02}{seconds}" + (f"{days:+}" if days else "")


def offset_ms(zone: Zone, day: int, utc_ms: int) -> int:
    """The zone's offset at `utc_ms` after 00:00 UTC of `day`."""
    return zone.offset_s(day * 86400 + utc_ms // 1000) * 1000


def wall_time(zone: Zone, day: int, utc_ms: int, raw: bool = False) -> str:
    return clock(utc_ms + offset_ms(zone, day, utc_ms), raw)


def one_line(text: str) -> str:
    """A name from a file mustn't be able to move the cursor or add lines."""
    return "".join(character if character.isprintable() else " " for character in text)


def weekday_date(date: datetime.date) -> str:
    return f"{words().weekdays[date.weekday()]} {date}"


def place_line(settings: dict[str, Any]) -> str:
    north, east = settings["latitude"], settings["longitude"]
    compass = words().compass
    point = f"{abs(north):.4f}°{compass[north < 0]} {abs(east):.4f}°{compass[2 + (east < 0)]}"
    height = f"{settings['elevation_m']:g} m" if settings["elevation_m"] else ""
    zone = settings["zone"] or settings["zone_rule"]
    parts = (settings["mosque_name"], settings["place"], figures(point), figures(height), zone)
    return one_line(" · ".join(filter(None, parts)))


def method_line(settings: dict[str, Any], sun: str | None) -> str:
    """`sun` is None where the reader gave the solar data."""
    method = settings["method"]
    row, notes = (
        methods.row(method),
        [phrase("workbench.sun", sun) if sun else phrase("workbench.given_sun")],
    )
    if "place_class" in row:
        notes.append(phrase("workbench.class", phrase(f"notes.{settings['place_class']}")))
    if "margins_from" in row:
        notes.append(phrase("workbench.margins_from", row["margins_from"]))
    if settings["elevation_m"] and "dip" not in row:
        notes.append(phrase("workbench.no_elevation"))
    if settings["asar"] == "hanafi":
        notes.append(phrase("workbench.hanafi"))
    for kind in ("margin", "correction"):
        if minutes := settings[f"{kind}_min"]:
            each = " ".join(f"{time_name(time)}={count}" for time, count in minutes.items())
            notes.append(phrase(f"workbench.{kind}", each))
    if settings["authority"]:
        notes.append(phrase("workbench.authority", settings["authority"]))
    return ", ".join([phrase("workbench.method", method), *notes])

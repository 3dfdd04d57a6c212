"""Zones by name: the POSIX rule for the board, and the full history for the host's commands.

Both come from the `tzdata` package rather than the system, so they agree on every computer.
"""

import datetime
import difflib
import io
import re
import zoneinfo
from collections.abc import Mapping
from functools import cache
from importlib import resources
from typing import Any

from istiwa import BadInput
from istiwa.hisab.zone import Zone

EPOCH = datetime.datetime(2000, 1, 1, tzinfo=datetime.UTC)
INDONESIAN = {"WIB": 7, "WITA": 8, "WIT": 9}
_HOURS = re.compile(r"(?:utc|gmt)? *([-+]?) *(\d\d?)(?:[.,](\d+)|:?([0-5]\d))?", re.ASCII)


def _tzdata(path: str) -> bytes:
    return resources.files("tzdata").joinpath(*path.split("/")).read_bytes()


@cache
def _iana_names() -> dict[str, str]:
    return {name.lower(): name for name in _tzdata("zones").decode().split() if name != "Factory"}


def _offset_min(text: str) -> int | None:
    found = _HOURS.fullmatch(text.lower().replace("−", "-"))
    if not found:
        return None
    sign, hours, fraction, minutes = found.groups()
    offset_min = float(f"{hours}.{fraction or 0}") * 60 + int(minutes or 0)
    if offset_min > (12 if sign == "-" else 14) * 60:
        raise BadInput(f"zone {text!r} is outside -12 to +14 hours", "zone", "zone")
    if offset_min % 15:  # most often 5.30 for half past five
        problem = f"zone {text!r} is not a whole quarter of an hour: write 5.5 or 5:30"
        raise BadInput(problem, "zone", "zone")
    return int(-offset_min if sign == "-" else offset_min)


def hours_label(offset_min: int) -> str:
    hours, minutes = divmod(abs(offset_min), 60)
    return f"UTC{'-' if offset_min < 0 else '+'}{hours}" + (f":{minutes}" if minutes else "")


def canonical_name(name: str) -> str:
    """The usual spelling of an IANA name, WIB, WITA, WIT, or hours (as `UTC+5:30`)."""
    name = name.strip()
    if name.upper() in INDONESIAN:
        return name.upper()
    if (offset_min := _offset_min(name)) is not None:
        return hours_label(offset_min) if offset_min else "UTC"
    key = name.lower().replace(" ", "_")
    names = _iana_names()
    if key in names:
        return names[key]
    near = [known for known in names if known.endswith("/" + key.rpartition("/")[2])]
    near = near or difflib.get_close_matches(key[:50], names, n=1, cutoff=0.8)
    hint = (
        f"did you mean {names[near[0]]}?" if near else "give an IANA name, WIB, WITA, WIT or hours"
    )
    raise BadInput(f"unknown zone {name!r}: {hint}", "zone", "zone")


def posix_rule(name: str) -> str:
    name = canonical_name(name)
    if name in INDONESIAN:
        return f"{name}-{INDONESIAN[name]}"
    if offset_min := _offset_min(name):
        hours, minutes = divmod(abs(offset_min), 60)
        east, west = "+-" if offset_min > 0 else ("-", "")
        tail = f"{minutes}>{west}{hours}:{minutes}" if minutes else f">{west}{hours}"
        return (
            f"<UTC{east}{hours:02}{tail}"  # unlike tzdata's <+07>, it says that no region is meant
        )
    # A TZif file ends with the rule that follows its last listed change (RFC 9636).
    return _tzdata(f"zoneinfo/{name}").split(b"\n")[-2].decode()


@cache
def _cities() -> dict[str, tuple[float, float]]:
    def degrees(sign: str, whole: str, minutes: str) -> float:
        return float(sign + "1") * (int(whole) + int(minutes) / 60)

    row = r"^\w\w\t([-+])(\d\d)(\d\d)\d*([-+])(\d{3})(\d\d)\d*\t(\S+)"
    rows = re.findall(row, _tzdata("zoneinfo/zone.tab").decode(), re.MULTILINE)
    return {found[6]: (degrees(*found[:3]), degrees(*found[3:6])) for found in rows}


@cache
def countries() -> dict[str, str]:
    """Each zone's country, as its ISO 3166 code."""
    rows = re.findall(r"^(\w\w)\t\S+\t(\S+)", _tzdata("zoneinfo/zone.tab").decode(), re.MULTILINE)
    return {zone: country for country, zone in rows}


@cache
def city_of(name: str) -> tuple[float, float] | None:
    """Latitude and longitude of the city that an IANA zone is named after."""
    return _cities().get(name)


def all_rules() -> dict[str, str]:
    """Name to rule, to choose from: Indonesia's three, UTC, and every country's zones."""
    return {name: posix_rule(name) for name in (*INDONESIAN, "UTC", *sorted(_cities()))}


@cache
def zone_info(name: str) -> zoneinfo.ZoneInfo:
    return zoneinfo.ZoneInfo.from_file(io.BytesIO(_tzdata(f"zoneinfo/{name}")), key=name)


class HistoricalZone(Zone):
    """An IANA zone with all its past and announced changes, which one POSIX rule can't hold."""

    def __init__(self, name: str) -> None:
        super().__init__(posix_rule(name))
        self._info = zone_info(name)

    def offset_s(self, utc_s: int) -> int:
        offset = (EPOCH + datetime.timedelta(seconds=utc_s)).astimezone(self._info).utcoffset()
        return int(offset.total_seconds()) if offset else 0

    def noon_offset_s(self, day: int, exact: bool) -> int:
        """Samoa crossed the date line in 2011."""
        return super().noon_offset_s(day, True) if exact else self.offset_s(day * 86400)


def zone_of(settings: Mapping[str, Any]) -> Zone:
    """The zone for the host's commands: with history where the settings name an IANA zone."""
    name, rule = _iana_names().get(settings["zone"].lower()), settings["zone_rule"]
    return HistoricalZone(name) if name and posix_rule(name) == rule else Zone(rule)


def first_departure(name: str, first_day: int, days: int) -> int | None:
    """The first of these days on which the board's rule and the named zone disagree at noon."""
    rule = posix_rule(name)
    on_board, true = Zone(rule), zone_of({"zone": name, "zone_rule": rule})
    for day in range(first_day, first_day + days):
        noon_s = day * 86400 + 43200 - on_board.standard_s
        if on_board.offset_s(noon_s) != true.offset_s(noon_s):
            return day
    return None

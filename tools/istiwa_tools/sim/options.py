"""Reading the values that `istiwa sim` is given."""

import re
from collections.abc import Mapping
from datetime import datetime, timedelta, timezone
from typing import Any

from istiwa import BadInput
from istiwa_tools import dates
from istiwa_tools.geo import zones

FIRST_YEAR, LAST_YEAR = 2020, 2099
FASTEST, SLOWEST = 10_000, 0.01
_UNITS_S = {"d": 86400, "h": 3600, "m": 60, "s": 1, "": 1}
_LONGEST_DAYS = 3660


def parse_duration(text: str) -> timedelta:
    """Such as 90s, 10m, 1.5h or 1d12h. A bare number is seconds."""
    part = r"(\d{1,9}(?:[.,]\d+)?) *"
    words = text.strip().lower()
    if not re.fullmatch(rf"({part}[dhms] *)+|{part}", words):
        raise BadInput(f"can't read --for {text!r}: write a length such as 90s, 10m, 2h30m or 1d")
    found = re.findall(part + "([dhms]?)", words)
    seconds = sum(float(number.replace(",", ".")) * _UNITS_S[unit] for number, unit in found)
    if not 0 < seconds <= _LONGEST_DAYS * 86400:
        raise BadInput(f"--for {text} must be more than nothing, and at most {_LONGEST_DAYS}d")
    return timedelta(seconds=seconds)


def parse_speed(text: str) -> float:
    try:
        speed = float(text.lower().removesuffix("x").replace(",", "."))
    except ValueError:
        speed = 0
    if not SLOWEST <= speed <= FASTEST:
        raise BadInput(f"--speed must be a number from {SLOWEST} to {FASTEST}, not {text!r}")
    return speed


def parse_start(text: str | None, settings: Mapping[str, Any]) -> datetime:
    """Without an offset, it is the mosque's local time."""
    if text is None:
        return dates.now()
    try:
        start = datetime.fromisoformat(text.strip())
    except ValueError as error:
        cause = "write it as 2027-01-04T04:00" if "isoformat" in str(error) else str(error)
        raise BadInput(f"can't read --start {text!r}: {cause}") from None
    if not FIRST_YEAR <= start.year <= LAST_YEAR:
        raise BadInput(f"--start must be in the years {FIRST_YEAR} to {LAST_YEAR}, not {text}")
    if start.tzinfo:
        return start
    second = start.hour * 3600 + start.minute * 60 + start.second
    utc_s = zones.zone_of(settings).to_utc_s(dates.to_day(start.date()), second)
    return zones.EPOCH + timedelta(seconds=utc_s, microseconds=start.microsecond)


def at_the_mosque(settings: Mapping[str, Any], moment: datetime) -> datetime:
    utc_s = (moment - zones.EPOCH) // timedelta(seconds=1)
    offset = timedelta(seconds=zones.zone_of(settings).offset_s(utc_s))
    return moment.astimezone(timezone(offset))

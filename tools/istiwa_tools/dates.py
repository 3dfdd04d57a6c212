"""Dates on the command line, and their bridge to the firmware's day numbers."""

import datetime
import re
from collections.abc import Mapping
from typing import Any

from istiwa import BadInput
from istiwa_tools.geo import zones

FIRST_DATE = datetime.date(1900, 1, 1)
LAST_DATE = datetime.date(2199, 12, 31)
_EPOCH = zones.EPOCH.date()


def parse_date(text: str) -> datetime.date:
    found = re.fullmatch(r"(\d{4})-(\d\d?)-(\d\d?)", text.strip())
    if not found:
        raise BadInput(f"can't read date {text!r}: write it as YYYY-MM-DD")
    try:
        return datetime.date(*map(int, found.groups()))
    except ValueError as error:
        raise BadInput(f"there is no date {text.strip()}: {error}") from None


def to_day(date: datetime.date) -> int:
    return date.toordinal() - _EPOCH.toordinal()


def from_day(day: int) -> datetime.date:
    return _EPOCH + datetime.timedelta(days=day)


def now() -> datetime.datetime:
    return datetime.datetime.now(datetime.UTC)


def now_s() -> int:
    """As the firmware counts UTC."""
    return int((now() - zones.EPOCH).total_seconds())


def today(settings: Mapping[str, Any]) -> datetime.date:
    """The date now at the mosque, which need not be the date at this computer."""
    utc_s = now_s()
    return from_day((utc_s + zones.zone_of(settings).offset_s(utc_s)) // 86400)

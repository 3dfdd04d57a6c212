"""The groups of digits that a board file lists: checked, completed, and laid along the chain."""

import difflib
import json
import re
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from istiwa import BadInput
from istiwa.hisab import TIMES
from istiwa_tools.segments.glyphs import SEGMENTS, UNWIRED, wiring

MOST_DIGITS = 96
MOST_WIRINGS = 8  # each is a font in the board's RAM
MAX7219_DIGITS = 8

_GAP = "[-:. ]?"
_DATE_PART = "(DD|MM|YYYY|YY)"
# For each group: its usual format, the pattern of all that it may have, and examples.
_ROW = ("HH:MM", f"HH{_GAP}MM", "HH:MM, HHMM or HH-MM")
_DATE = (
    "DD-MM-YY",
    f"{_DATE_PART}({_GAP}{_DATE_PART})*",
    "DD-MM-YY, DD.MM.YYYY, DDMMYY, YYYY-MM-DD or DD",
)
FORMATS = {
    "clock": ("HH:MM", f"HH{_GAP}MM({_GAP}SS)?", "HH:MM, HH:MM:SS or HH-MM-SS"),
    "date": _DATE,
    "hijri": _DATE,
    **dict.fromkeys(TIMES, _ROW),
    "iqomah": ("MM:SS", "MM([:. ]?SS)?", "MM:SS or MM"),
}
UNUSED = "unused"
# As they are printed on boards.
_SPELLINGS = {
    "jam": "clock", "tanggal": "date", "hijriah": "hijri", "hijriyah": "hijri", "shubuh": "subuh",
    "fajr": "subuh", "syuruq": "terbit", "sunrise": "terbit", "duha": "dhuha", "dzuhur": "zuhur",
    "dhuhur": "zuhur", "dhuhr": "zuhur", "ashar": "asar", "asr": "asar", "magrib": "maghrib",
    "isha": "isya", "iqamah": "iqomah",
}  # fmt: skip


@dataclass(frozen=True)
class Digit:
    """One place in the chain."""

    group: int  # its index in the board file
    shows: str
    place: int  # in its group, from the left
    wired: str  # the segment on each bit, from the lowest
    active_low: bool


def places(written: str) -> str:
    """A format's digits. A colon or a full stop is the point of the one before."""
    return re.sub("[:.]", "", written)


def usual_points(written: str) -> list[int]:
    return [len(places(written[: found.start()])) for found in re.finditer("[:.]", written)]


def group_named(name: str) -> str:
    known = [*FORMATS, UNUSED]
    plain = name.strip().lower()
    if (plain := _SPELLINGS.get(plain, plain)) in known:
        return plain
    close = difflib.get_close_matches(plain, known, n=1, cutoff=0.7)
    hint = f"did you mean {close[0]}?" if close else f"known: {', '.join(known)}"
    raise BadInput(f"unknown group {_quoted(name)} ({hint})")


def checked_format(shows: str, given: str) -> str:
    _, pattern, examples = FORMATS[shows]
    written = given.strip().upper()
    parts = [part[0] for part in re.findall("YYYY|[A-Z]{2}", written)]
    if len(written) > 12 or not re.fullmatch(pattern, written) or len(set(parts)) < len(parts):
        raise BadInput(f"format must be like {examples}, not {_quoted(given)}")
    return written


def checked_order(given: object) -> str:
    if not isinstance(given, str):
        raise BadInput(f'order must be text such as "{SEGMENTS}", not {_quoted(given)}')
    order = re.sub(r"[\s,]", "", re.sub(r"(?<=[\s,])dp\b|^dp(?=[\s,])", "p", given.lower()))
    if len(order) > len(SEGMENTS):
        order = order.replace("dp", "p", 1) if order.count("d") > 1 else order
    said = f"order {_quoted(given)}"
    for segment in order:
        if segment not in SEGMENTS + UNWIRED:
            raise BadInput(
                f"{said} has an unknown segment {_quoted(segment)}: use a to g, p for the point,"
                " and - for an output that is not wired"
            )
        if segment != UNWIRED and order.count(segment) > 1:
            raise BadInput(f"{said} has segment {segment} twice")
    if missing := [segment for segment in SEGMENTS[:7] if segment not in order]:
        raise BadInput(f"{said} lacks segment {', '.join(missing)}")
    if len(order) != len(SEGMENTS):
        raise BadInput(f"{said} names {len(order)} outputs, not 8: write - for one not wired")
    return order


def _quoted(value: object) -> str:
    return json.dumps(value, default=str, ensure_ascii=False)[:40]


def completed_group(given: Mapping[str, Any]) -> dict[str, Any]:
    """`given` has its types checked, and the section's order and polarity as defaults."""
    shows = group_named(given["shows"])
    if shows == UNUSED:
        if "format" in given or "points" in given:
            raise BadInput("unused digits have a count, not a format or points")
        written = " " * given.get("count", 1)
    elif "count" in given:
        raise BadInput(f"count is for unused digits: {shows} has as many as its format")
    else:
        written = checked_format(shows, given.get("format", FORMATS[shows][0]))
    count = len(places(written))
    orders = given["order"] if isinstance(given["order"], list) else [given["order"]] * count
    if len(orders) != count:
        raise BadInput(f"order lists {len(orders)} digits, but the group has {count}")
    points = given.get("points", usual_points(written))
    if any(type(point) is not int or not 1 <= point <= count for point in points):
        raise BadInput(f"points must be digits from 1 to {count}, not {_quoted(points)}")
    return {
        "shows": shows,
        "format": written,
        "order": [checked_order(order) for order in orders],
        "points": points,
        "active_low": given["active_low"],
        "reversed": given["reversed"],
    }


def chain_of(section: Mapping[str, Any]) -> list[Digit]:
    """From the controller outwards. The last MAX7219 is filled up."""
    chain = []
    for at, group in enumerate(section["groups"]):
        digits = [
            Digit(at, group["shows"], place, wiring(section["kind"], order), group["active_low"])
            for place, order in enumerate(group["order"])
        ]
        chain += digits[::-1] if group["reversed"] else digits
    if section["kind"] == "max7219":
        spare = Digit(-1, UNUSED, 0, chain[-1].wired, False) if chain else None
        chain += [spare] * (-len(chain) % MAX7219_DIGITS) if spare else []
    return chain


def shown(section: Mapping[str, Any]) -> list[str]:
    return [name for name in FORMATS if any(group["shows"] == name for group in section["groups"])]


def check_chain(section: Mapping[str, Any]) -> None:
    if "clock" not in shown(section):
        raise BadInput('segments.groups has no clock: add { shows = "clock" } at its place')
    chain = chain_of(section)
    if len(chain) > MOST_DIGITS:
        count = sum(digit.group >= 0 for digit in chain)
        raise BadInput(f"segments.groups has {count} digits, and a chain can have {MOST_DIGITS}")
    if (count := len({(digit.wired, digit.active_low) for digit in chain})) > MOST_WIRINGS:
        raise BadInput(
            f"segments.groups has {count} kinds of order and polarity, and can have {MOST_WIRINGS}"
        )

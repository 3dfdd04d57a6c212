"""Compiles a board's groups into the table that display/segments/digits.py plays, and describes."""

import re
from collections.abc import Mapping
from typing import Any

from istiwa.hisab import TIMES
from istiwa_tools.segments.glyphs import GLYPHS, encode
from istiwa_tools.segments.groups import UNUSED, Digit, chain_of, places, shown

# Where each group's characters start in the firmware's line, and where each part does in those.
_STARTS = {"clock": 0, "iqomah": 6, "date": 12, "hijri": 20, UNUSED: 0}
_STARTS |= {name: 28 + 4 * row for row, name in enumerate(TIMES)}
_TIME_PARTS = {"HH": 0, "MM": 2, "SS": 4}
_DATE_PARTS = {"YYYY": 0, "YY": 2, "MM": 4, "DD": 6}
_LITERALS = {"-": 60, " ": 61}
_CLOCK, _NO_ROW = 8, 9
_CALLED_ROWS = ("imsak", "subuh", "zuhur", "asar", "maghrib", "isya")

# A bit for each of four seconds.
_ALWAYS, _EVEN, _ODD, _LAST = 0b1111, 0b0101, 0b1010, 0b1000
_DARK = 4  # bits up from the point's


def _sources(group: Mapping[str, Any]) -> list[int]:
    shows, written = group["shows"], places(group["format"])
    parts = _DATE_PARTS if shows in ("date", "hijri") else _TIME_PARTS
    if shows == "iqomah":
        parts = {"MM": 0, "SS": 2} if "SS" in written else {"MM": 4}
    sources: list[int] = []
    for part in re.findall("YYYY|[A-Z]{2}|.", written):
        start = _LITERALS[part] if part in _LITERALS else _STARTS[shows] + parts[part]
        sources += range(start, start + len(part))
    return sources


def _states(group: Mapping[str, Any], place: int, mark: str) -> list[int]:
    written = places(group["format"])
    point = _ALWAYS * (place + 1 in group["points"])
    if group["shows"] == "clock":
        literal = _ALWAYS << _DARK if written[place] in _LITERALS else 0
        # A countdown has no third part, so nothing may part it from one.
        after_minutes = place >= written.index("MM") + 1
        counting = literal if after_minutes else point
        return [point, point | _LAST << _DARK, counting, literal]
    if mark == "wink" or "p" not in "".join(group["order"]):
        marked = point | _LAST << _DARK
    elif "p" in group["order"][-1] and group["points"] != [len(written)]:
        marked = _ALWAYS if place == len(written) - 1 else point & _EVEN
    else:
        marked = _EVEN
    return [point, marked, point | _ODD << _DARK, 0]


def _marked_rows(names: list[str]) -> list[int]:
    """A board without the next row marks the one after it."""
    rows = [TIMES.index(name) for name in _CALLED_ROWS if name in names]
    return [min(rows, key=lambda row: (row - at) % 8, default=15) for at in range(8)]


def _font(wired: str, active_low: bool) -> bytes:
    font = bytearray(encode(GLYPHS.get(chr(code), ""), wired, active_low) for code in range(32, 96))
    font[ord(".") - 32] = encode("p", wired, False)
    return bytes(font)


def compiled(section: Mapping[str, Any]) -> bytes:
    chain, names = chain_of(section)[::-1], shown(section)
    fonts = list(dict.fromkeys((digit.wired, digit.active_low) for digit in chain))

    rhythms: dict[bytes, int] = {}  # each one's distance from the table's end

    def rhythm(states: list[int]) -> int:
        return rhythms.setdefault(bytes(states), 4 * len(rhythms) + 4)

    def entry(digit: Digit) -> bytes:
        font = fonts.index((digit.wired, digit.active_low)) << 4
        if digit.shows == UNUSED:
            return bytes([_LITERALS[" "], font | _NO_ROW, rhythm([0] * 4)])
        group = section["groups"][digit.group]
        row = TIMES.index(digit.shows) if digit.shows in TIMES else _NO_ROW
        row = _CLOCK if digit.shows == "clock" else row
        states = _states(group, digit.place, section["mark"])
        return bytes([_sources(group)[digit.place], font | row, rhythm(states)])

    head = bytes([*_marked_rows(names), len(chain), "iqomah" in names])
    entries = b"".join(map(entry, chain))
    return head + entries + b"".join([*(_font(*font) for font in fonts), *reversed(rhythms)])

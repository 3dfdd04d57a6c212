"""The settings that take the most room, derived from the schema so that they grow with it."""

import itertools
from functools import cache

from istiwa import BadInput
from istiwa.hisab import PRAYERS, TIMES
from istiwa.settings.schema import SCHEMA
from istiwa_tools.audit.months import column
from istiwa_tools.boards import sizes
from support import tables
from support.pictures import STRIP_LEDS, name_of, strips

# The longest search for a sun that rises, a rule for summer time, and the longest method.
COSTLIEST_PLACE = {
    "latitude": 78.22323,
    "longitude": 15.64693,
    "zone_rule": "CET-1CEST,M3.5.0,M10.5.0/3",
    "method": "moonsighting",
    "polar_rule": "nearest-day",
}
# Both phones' saves must leave the adzan where it is and let it sound.
_KEPT = {"buzzer": True, "jumat_at": "12:30", "sleep_from": "23:00", "sleep_until": "02:00"}
_TABLE_CHARACTERS = 2800


def panel_sizes(board):
    """From the fewest LEDs to the most; of two as large, the one with the costlier layout last."""
    found = sizes.panel_sizes(board["panel"]["kind"], board["panel"]["most"])
    return sorted(found, key=lambda size: (size[0] * size[1], size[1]))


def layouts(board):
    """Those that the board takes at its own size, with the costliest last."""
    try:
        sizes.check_fits(
            board["panel"], {"panels_wide": None, "panels_high": None, "layout": "all-times"}
        )
    except (BadInput, KeyError):  # or it has no panel
        return ["one-time", "auto"]
    return ["one-time", "auto", "all-times"]


def _most(rule, letter, at):
    kind = rule[0]
    if kind == "bool":
        return True
    if kind == "int":
        return max(rule[1], rule[2] - at)
    if kind == "number":
        return rule[2] - 0.123456
    if kind == "choice":
        return max(rule[1], key=len)
    if kind == "text":
        return f"{at}".ljust(rule[1], letter)
    if kind == "time":
        return f"{23 - at % 24:02}:59"
    if kind == "date":
        return "2099-12-31"
    if kind == "host":
        return f"{at}.example.org:12345".rjust(63, "n")
    if kind == "list":
        return [_most(rule[3], letter, at) for at in range(rule[2])]
    if kind in ("each", "some"):
        return {key: _most(rule[2], letter, 0) for key in rule[1]}
    if kind == "record":
        return {key: _most(entry[1], letter, at) for key, entry in rule[1].items()}
    raise NotImplementedError(f"the heap check needs the fullest value of a {kind!r} rule")


@cache
def _timetable():
    """As many months and characters as fit. The check's own day is among them."""
    months = SCHEMA["timetable"][1][2]
    rows = tables.rows(COSTLIEST_PLACE, "2027-11-01", 31 * months, uneven=False)
    entries = []
    for month, days in itertools.groupby(rows, lambda row: row["date"][:7]):
        days = list(days)
        columns = [
            [int(row[time][:2]) * 60 + int(row[time][3:5]) for row in days if time in PRAYERS]
            for time in TIMES
        ]
        entries.append(" ".join([month, *map(column, columns)]))
    entries = entries[:months]
    spare = _TABLE_CHARACTERS - sum(map(len, entries))
    return [entry + "-" * (spare // months) for entry in entries]


def _pictures(notices):
    """Every strip at its widest: both logos, one long announcement, and the rest one each."""
    widest = (0xFFFF,) * STRIP_LEDS
    found = strips("logo32", (0xFFFFFFFF,) * 96, rows=32) + strips("logo16", widest)
    found += strips(name_of(notices[0]["text"]), widest * 12)
    for notice in notices[1:]:
        found += strips(name_of(notice["text"]), widest)
    return found[: SCHEMA["pictures"][1][2]]


def fullest(board, letter="🕌"):
    """Every text is made of `letter`: four bytes each, or one that the panel has to draw."""
    settings = {key: _most(rule, letter, 0) for key, (_, rule) in SCHEMA.items()}
    for notice in settings["announcements"]:
        notice["from"] = "2020-01-01"
    for at, move in enumerate(settings["hijri_moves"]):  # a run of months keeps their lengths
        move |= {"year": 1449 + at // 12, "month": at % 12 + 1, "days": 0}
    settings["arabic"] = list(SCHEMA["arabic"][1][3][1])
    settings["pictures"] = _pictures(settings["announcements"])
    settings["wifi_ssid"] = letter * (32 // len(letter.encode()))  # 802.11 counts bytes
    settings["wifi_password"] = "p" * 63
    panel = {"panels_" + side: board.get("panel", {}).get(side) for side in ("wide", "high")}
    panel["layout"] = layouts(board)[-1]
    return settings | COSTLIEST_PLACE | _KEPT | panel | {"timetable": _timetable()}


def choices(board):
    """Changes that between them pick every option, and so load all the code that there is."""
    options = {key: rule[1] for key, (_, rule) in SCHEMA.items() if rule[0] == "choice"}
    options["layout"] = layouts(board)
    for at in range(max(map(len, options.values()))):
        chosen = {key: named[at % len(named)] for key, named in options.items()}
        yield chosen | {"isya_after_min": None}  # a custom method takes the angle or this

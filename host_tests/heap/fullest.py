"""The settings that take the most room, derived from the schema so that they grow with it."""

import itertools
from functools import cache

from istiwa import BadInput
from istiwa.hisab import PRAYERS, TIMES
from istiwa.hisab.civil import day_number, iso_date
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


def _occasions(most, letter):
    """Every entry that each list can have, in the bytes that they share. All of them apply."""
    bases, sounds = (SCHEMA["bell_timetable"][1][3][1][name][1][1] for name in ("base", "sound"))
    bells = [
        {"base": bases[at % len(bases)], "at": f"{at % 24:02}:30", "after_min": at - 20, "track": 1}
        | {"sound": sounds[at % len(sounds)], "text": bell["text"] if at < 2 else ""}
        for at, bell in enumerate(most["bell_timetable"])
    ]
    rules = [
        {"prayer": PRAYERS[at % 5], "weekdays": [at % 7], "round_min": 15, "at": None}
        for at in range(len(most["iqomah_rules"]))
    ]
    rules[0] |= {"at": "00:00", "from": "2027-01-01", "until": "2028-12-31"}
    months = [entry[:7] + " -" * 7 + " 2300" for entry in _timetable()]
    months[1] = (months[1][:7] + " -" * 4 + (" " + "1300" * 31) * 3).ljust(398, "-")[:398] + " -"
    card = [f"{at + 1} 60" for at in range(len(most["card"]))]
    card[-1] = "40 600 " + letter * (232 // len(letter.encode()))
    playlists = [{"first": at + 1, "last": at + 300} for at in range(len(most["playlists"]))]
    return {
        "bell_timetable": bells,
        "iqomah_rules": rules,
        "iqomah_table": months,
        "card": card,
        "playlists": playlists,
        "tartil_tracks": dict.fromkeys(most["tartil_tracks"], [1] * 7),
        "jumat_later": ["13:00", "13:30"],
    }


def _rota(rows, days, size, letter):
    """Its names take `size` bytes between them."""
    letters = size // len(letter.encode()) // sum(len(row) - 1 for row in rows)
    return [
        [day, *(name[:letters] for name in row[1:])] for day, row in zip(days, rows, strict=False)
    ]


def _texts(settings, letter):
    """Each announcement shows on the check's own day, in hours of its own."""
    for at, notice in enumerate(settings["announcements"]):
        notice |= {"from": "2020-01-01", "weekdays": list(range(7)), "pasaran": list(range(5))}
        notice |= {"hijri_month": None, "hijri_from": 1, "urgent": at < 3}
        notice |= {"from_time": f"00:{at + 10}", "until_time": "23:59" if at % 4 else "00:05"}
    for report in settings["cash"]:
        report |= {"weekdays": list(range(7)), "pasaran": list(range(5))}
    names = SCHEMA["phrases"][1][3][1]["name"][1][1]
    sentences = ["shaf", *names[names.index("new_year") : names.index("iduladha") + 1]]
    for phrase, name in zip(settings["phrases"], [*sentences, *names[1:]], strict=False):
        phrase |= {"name": name, "text": phrase["text"][: None if name in sentences else 12]}
    fridays = [iso_date(day_number(2027, 11, 5) + 7 * at) for at in range(60)]
    nights = ["", *map(str, range(1, 31))]
    return {
        "pages": list(SCHEMA["pages"][1][3][1]),
        "officers": _rota(settings["officers"], fridays, 4500, letter),
        "tarawih_officers": _rota(settings["tarawih_officers"], nights, 1800, letter),
    }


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
    settings |= _texts(settings, letter)
    for at, move in enumerate(settings["hijri_moves"]):  # a run of months keeps their lengths
        move |= {"year": 1449 + at // 12, "month": at % 12 + 1, "days": 0}
    settings |= _occasions(settings, letter)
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

"""Every setting, with its default and its limits. A board has it as schema.txt instead.

SCHEMA maps a key to (default, rule). Where the default is None, None is allowed. Rules:

    ("bool",)  ("time",)  ("date",)  ("host",)    time is "HH:MM", date is "YYYY-MM-DD"
    ("int", low, high)  ("number", low, high)
    ("choice", options)
    ("text", most_characters)
    ("each", keys, rule)     a value for every key; a change may name only some
    ("some", keys, rule)     values for some keys; null clears one, and {} all
    ("list", fewest, most, rule)
    ("record", fields)       fields are like SCHEMA; REQUIRED stands for no default, and
                             OPTIONAL for a field that is stored only where it is set
"""

import json

from istiwa.hisab import PRAYERS, TIMES, authorities
from istiwa.hisab.methods import NAMES
from istiwa.languages import LANGUAGES

if False:  # types only
    from typing import Any

REQUIRED = ...
OPTIONAL = "?"

_SERVICES = PRAYERS + ("jumat",)
_BOOL = ("bool",)
_TIME = ("time",)
_TRACK = ("int", 0, 9999)  # /mp3/NNNN on the SD card; 0 plays nothing
_PERCENT = ("int", 1, 100)
_HIJRI_MOVE = {
    "year": (REQUIRED, ("int", 1441, 1523)),
    "month": (REQUIRED, ("int", 1, 12)),
    "days": (REQUIRED, ("int", -2, 2)),
}
_DATE = ("date",)
_TWILIGHT = ("number", 6, 24)

_WEEKDAYS = ("list", 0, 7, ("int", 0, 6))
_PASARAN = (OPTIONAL, ("list", 0, 5, ("int", 0, 4)))
_AMOUNT = ("text", 20)
_NAME = ("text", 40)
_USUAL_PAGES = (
    "clock date hijri times next mosque_name officers tarawih_officers cash announcements sky"
)
_PAGES = tuple((_USUAL_PAGES + " feasts countdown ramadan fasts istiwa temperature").split())
_PHRASES = (
    "shaf adzan iqomah khutbah tartil tarhim iftar jumat khatib imam muadzin bilal speaker"
    " new_year maulid isra nisfu marhaban nuzul idulfitri iduladha"
)

_ANNOUNCEMENT: "dict[str, tuple[Any, Any]]" = {
    "text": (REQUIRED, ("text", 200)),
    "from": (None, _DATE),
    "until": (None, _DATE),
    "weekdays": ([], _WEEKDAYS),
    "pasaran": _PASARAN,
    "hijri_month": (OPTIONAL, ("int", 1, 12)),
    "hijri_from": (OPTIONAL, ("int", 1, 30)),
    "hijri_until": (OPTIONAL, ("int", 1, 30)),
    "from_time": (OPTIONAL, _TIME),
    "until_time": (OPTIONAL, _TIME),
    "urgent": (OPTIONAL, _BOOL),
    "id": (OPTIONAL, ("int", 1, 999_999_999)),
}
_CASH: "dict[str, tuple[Any, Any]]" = {
    "name": (OPTIONAL, _NAME),
    "in": (OPTIONAL, _AMOUNT),
    "out": (OPTIONAL, _AMOUNT),
    "balance": (REQUIRED, _AMOUNT),
    "until": (OPTIONAL, _DATE),
    "weekdays": (OPTIONAL, _WEEKDAYS),
    "pasaran": _PASARAN,
}
_PHRASE = {
    "name": (REQUIRED, ("choice", tuple(_PHRASES.split()) + TIMES)),
    "text": (REQUIRED, ("text", 60)),
}
_IQOMAH_RULE: "dict[str, tuple[Any, Any]]" = {
    "prayer": (REQUIRED, ("choice", PRAYERS)),
    "from": (None, _DATE),
    "until": (None, _DATE),
    "yearly": (False, _BOOL),
    "weekdays": ([], _WEEKDAYS),
    "at": (None, _TIME),
    "after_min": (10, ("int", 0, 180)),
    "round_min": (1, ("int", 1, 30)),
}
_BELL: "dict[str, tuple[Any, Any]]" = {
    "text": ("", ("text", 20)),
    "weekdays": ([], _WEEKDAYS),
    "base": ("clock", ("choice", ("clock", "istiwa") + TIMES)),
    "at": (None, _TIME),
    "after_min": (0, ("int", -180, 180)),
    "sound": ("long", ("choice", ("short", "long", "track", "relay", "relay-long"))),
    "count": (3, ("int", 1, 9)),
    "track": (0, _TRACK),
}
_PLAYLIST: "dict[str, tuple[Any, Any]]" = {
    "text": ("", ("text", 30)),
    "first": (REQUIRED, ("int", 1, 9999)),
    "last": (REQUIRED, ("int", 1, 9999)),
}


def _minutes(defaults: tuple[int, ...], low: int, high: int) -> "tuple[Any, Any]":
    keys = _SERVICES[: len(defaults)]
    return dict(zip(keys, defaults)), ("each", keys, ("int", low, high))


SCHEMA: "dict[str, tuple[Any, Any]]" = {
    # What the panel says
    "language": ("id", ("choice", LANGUAGES)),
    "mosque_name": ("", ("text", 60)),
    "announcements": ([], ("list", 0, 30, ("record", _ANNOUNCEMENT))),
    "officers": ([], ("list", 0, 60, ("list", 2, 5, _NAME))),  # when, then the names
    "tarawih_officers": ([], ("list", 0, 31, ("list", 2, 3, _NAME))),
    "cash": ([], ("list", 0, 3, ("record", _CASH))),
    "pages": (_USUAL_PAGES.split(), ("list", 1, len(_PAGES), ("choice", _PAGES))),
    "page_s": ({}, ("some", _PAGES, ("int", 3, 60))),
    "phrases": ([], ("list", 0, 12, ("record", _PHRASE))),
    "twelve_hours": (False, _BOOL),
    "istiwa_clock": (False, _BOOL),
    "temperature_offset_c": (0, ("int", -15, 15)),
    "show_pasaran": (True, ("bool",)),
    "scroll_speed": ("normal", ("choice", ("slow", "normal", "fast"))),
    "arabic": ([], ("list", 0, 4, ("choice", ("names", "basmalah", "salam", "shaf")))),
    "pictures": ([], ("list", 0, 22, ("text", 540))),  # strips: see settings/strips.py
    # Where it hangs
    "place": ("", ("text", 60)),
    "latitude": (None, ("number", -90, 90)),
    "longitude": (None, ("number", -180, 180)),
    "elevation_m": (0, ("number", 0, 9000)),
    "zone": ("WIB", ("text", 64)),
    "zone_rule": ("WIB-7", ("text", 64)),
    # How the times are reckoned
    "authority": ("", ("choice", ("",) + authorities.NAMES)),
    "method": ("kemenag", ("choice", tuple(NAMES))),
    "place_class": ("lowland", ("choice", ("lowland", "highland", "high-mountain"))),
    "asar": ("syafii", ("choice", ("syafii", "hanafi"))),
    "subuh_angle_deg": (None, _TWILIGHT),
    "isya_angle_deg": (None, _TWILIGHT),
    "isya_after_min": (None, ("int", 30, 180)),
    "maghrib_angle_deg": (None, ("number", 0, 6)),
    "sun_hour_ut": (5, ("int", 0, 23)),
    "night_cap": ("auto", ("choice", ("auto", "half", "seventh", "angle"))),
    "polar_rule": ("nearest-latitude", ("choice", ("nearest-latitude", "nearest-day"))),
    "margin_min": ({}, ("some", TIMES[1:], ("int", 0, 15))),
    "correction_min": ({}, ("some", TIMES, ("int", -30, 30))),
    "imsak_before_min": (10, ("int", 0, 30)),
    "timetable": ([], ("list", 0, 14, ("text", 400))),
    # The Hijri date
    "hijri_calendar": ("mabims", ("choice", ("mabims", "khgt", "umm-al-qura"))),
    "hijri_shift_days": (0, ("int", -2, 2)),
    "hijri_moves": ([], ("list", 0, 12, ("record", _HIJRI_MOVE))),
    # Day and night
    "brightness_day": (80, _PERCENT),
    "brightness_night": (40, _PERCENT),
    "sleep_from": (None, _TIME),
    "sleep_until": (None, _TIME),
    # Around each prayer
    "tartil_min": _minutes((10, 10, 10, 10, 10, 20), 0, 60),
    "tarhim_min": _minutes((6, 6, 6, 6, 6, 6), 0, 15),
    "adzan_min": _minutes((4, 3, 3, 3, 3, 4), 1, 10),
    "iqomah_min": _minutes((15, 10, 10, 7, 10), 0, 60),
    "iqomah_at": ({}, ("some", PRAYERS, _TIME)),
    "iqomah_rules": ([], ("list", 0, 30, ("record", _IQOMAH_RULE))),
    "iqomah_table": ([], ("list", 0, 14, ("text", 400))),
    "final_beeps_s": (10, ("int", 0, 30)),
    "shaf_s": (20, ("int", 0, 120)),
    "prayer_min": _minutes((10, 10, 10, 10, 10, 15), 0, 60),
    "jumat": (True, _BOOL),
    "jumat_at": (None, _TIME),
    "jumat_later": ([], ("list", 0, 2, _TIME)),
    "khutbah_min": (30, ("int", 0, 90)),
    "ramadan": (True, _BOOL),
    "imsak_alert": (True, _BOOL),
    "iftar_countdown_min": (30, ("int", 0, 60)),
    "tarawih_min": (60, ("int", 0, 180)),
    "ramadan_iqomah_min": ({}, ("some", PRAYERS, ("int", 0, 60))),
    "sahur_min": (0, ("int", 0, 180)),
    "takbiran_min": (0, ("int", 0, 360)),
    "eid_at": ({}, ("some", ("idulfitri", "iduladha"), _TIME)),
    "eid_min": (45, ("int", 5, 120)),
    "quiet_min": (30, ("int", 0, 240)),
    # Sound
    "buzzer": (True, _BOOL),
    "volume": (20, ("int", 0, 30)),
    "prayer_volume": ({}, ("some", _SERVICES, ("int", 0, 30))),
    "adzan_audio": (True, _BOOL),
    "adzan_track": (1, _TRACK),
    "subuh_adzan_track": (2, _TRACK),
    "tarhim_track": (3, _TRACK),
    "tartil_tracks": (
        {name: [4] * 7 for name in _SERVICES},
        ("each", _SERVICES, ("list", 7, 7, _TRACK)),
    ),
    "sahur_track": (0, _TRACK),
    "takbiran_track": (0, _TRACK),
    "playlists": ([], ("list", 0, 10, ("record", _PLAYLIST))),
    "card": ([], ("list", 0, 40, ("text", 240))),
    "bell_timetable": ([], ("list", 0, 40, ("record", _BELL))),
    "relay_bell": (False, _BOOL),
    "relay_lead_s": (5, ("int", 0, 60)),
    "relay_hold_s": (5, ("int", 0, 60)),
    # The panel
    "panels_wide": (None, ("int", 1, 8)),
    "panels_high": (None, ("int", 1, 3)),
    "layout": ("auto", ("choice", ("auto", "all-times", "one-time"))),
    "theme": ("emerald", ("choice", ("emerald", "classic", "ocean", "amber"))),
    # The network
    "wifi_ssid": ("", ("text", 32)),
    "wifi_password": ("", ("text", 64)),
    "ntp_servers": (["ntp.bmkg.go.id", "time.cloudflare.com"], ("list", 0, 4, ("host",))),
}


def compiled() -> list[bytes]:
    """A line of JSON for each setting: key, default and rule. REQUIRED becomes "..."."""
    options: Any = {"separators": (",", ":"), "default": lambda _: "..."}
    return [json.dumps((key, *entry), **options).encode() + b"\n" for key, entry in SCHEMA.items()]

"""Every setting, with its default and its limits.

SCHEMA maps a key to (default, rule). Where the default is None, None is allowed. Rules:

    ("bool",)  ("time",)  ("date",)  ("host",)    time is "HH:MM", date is "YYYY-MM-DD"
    ("int", low, high)  ("number", low, high)
    ("choice", options)
    ("text", most_characters)
    ("each", keys, rule)     a value for every key; a change may name only some
    ("some", keys, rule)     values for some keys; a change replaces them all
    ("list", fewest, most, rule)
    ("record", fields)       fields are like SCHEMA; REQUIRED stands for no default
"""

from istiwa.hisab import TIMES
from istiwa.hisab.methods import NAMES
from istiwa.languages import LANGUAGES
from istiwa.settings.schema_worship import REQUIRED, WORSHIP

if False:  # types only
    from typing import Any

_DATE = ("date",)
_TWILIGHT = ("number", 6, 24)

_ANNOUNCEMENT: "dict[str, tuple[Any, Any]]" = {
    "text": (REQUIRED, ("text", 200)),
    "from": (None, _DATE),
    "until": (None, _DATE),
    "weekdays": ([], ("list", 0, 7, ("int", 0, 6))),
}


SCHEMA: "dict[str, tuple[Any, Any]]" = {
    # What the panel says
    "language": ("id", ("choice", LANGUAGES)),
    "mosque_name": ("", ("text", 60)),
    "announcements": ([], ("list", 0, 10, ("record", _ANNOUNCEMENT))),
    "show_pasaran": (True, ("bool",)),
    "scroll_speed": ("normal", ("choice", ("slow", "normal", "fast"))),
    # Where it hangs
    "place": ("", ("text", 60)),
    "latitude": (None, ("number", -90, 90)),
    "longitude": (None, ("number", -180, 180)),
    "elevation_m": (0, ("number", 0, 9000)),
    "zone": ("WIB", ("text", 64)),
    "zone_rule": ("WIB-7", ("text", 64)),
    # How the times are reckoned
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
    # The panel
    "panels_wide": (None, ("int", 1, 16)),
    "panels_high": (None, ("int", 1, 2)),
    # The network
    "wifi_ssid": ("", ("text", 32)),
    "wifi_password": ("", ("text", 64)),
    "ntp_servers": (["ntp.bmkg.go.id", "time.cloudflare.com"], ("list", 0, 4, ("host",))),
}
SCHEMA.update(WORSHIP)

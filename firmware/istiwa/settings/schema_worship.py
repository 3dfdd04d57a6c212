"""The part of `schema` for the mosque's day. Whole, it would load too slowly."""

from istiwa.hisab import PRAYERS

if False:  # types only
    from typing import Any

REQUIRED = ...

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


def _minutes(defaults: tuple[int, ...], low: int, high: int) -> "tuple[Any, Any]":
    keys = _SERVICES[: len(defaults)]
    return dict(zip(keys, defaults)), ("each", keys, ("int", low, high))


WORSHIP: "dict[str, tuple[Any, Any]]" = {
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
    "final_beeps_s": (10, ("int", 0, 30)),
    "shaf_s": (20, ("int", 0, 120)),
    "prayer_min": _minutes((10, 10, 10, 10, 10, 15), 0, 60),
    "jumat": (True, _BOOL),
    "jumat_at": (None, _TIME),
    "khutbah_min": (30, ("int", 0, 90)),
    "ramadan": (True, _BOOL),
    "imsak_alert": (True, _BOOL),
    "iftar_countdown_min": (30, ("int", 0, 60)),
    "tarawih_min": (60, ("int", 0, 180)),
    # Sound
    "buzzer": (True, _BOOL),
    "volume": (20, ("int", 0, 30)),
    "adzan_audio": (True, _BOOL),
    "adzan_track": (1, _TRACK),
    "subuh_adzan_track": (2, _TRACK),
    "tarhim_track": (3, _TRACK),
    "tartil_tracks": (
        {name: [4] * 7 for name in _SERVICES},
        ("each", _SERVICES, ("list", 7, 7, _TRACK)),
    ),
    "relay_lead_s": (5, ("int", 0, 60)),
    "relay_hold_s": (5, ("int", 0, 60)),
}

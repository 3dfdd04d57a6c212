"""Whole settings: the defaults, and changes checked alone and against each other."""

from istiwa.hisab import methods
from istiwa.hisab.hijri import check_moves
from istiwa.hisab.zone import Zone
from istiwa.settings.rules import checked, checked_entry, refusal
from istiwa.settings.schema import SCHEMA

if False:  # types only
    from collections.abc import Iterator

    from istiwa.settings import Settings


def defaults() -> "Settings":
    return {key: checked_entry(key, entry[0], entry, entry[0]) for key, entry in SCHEMA.items()}


def _check_together(settings: "Settings") -> None:
    for pair in (("latitude", "longitude"), ("sleep_from", "sleep_until")):
        unset = [key for key in pair if settings[key] is None]
        if len(unset) == 1:
            raise refusal(unset[0], "is missing: " + " and ".join(pair) + " go together", "missing")
    for at, notice in enumerate(settings["announcements"]):
        if notice["from"] and notice["until"] and notice["until"] < notice["from"]:
            raise refusal(f"announcements.{at}.until", "is before its from", "date_order")
    if len(settings["wifi_ssid"].encode()) > 32:
        raise refusal("wifi_ssid", "is longer than Wi-Fi's 32 bytes", "too_long", 32)
    if 0 < len(settings["wifi_password"]) < 8:
        raise refusal("wifi_password", "must be empty or at least 8 characters", "too_short", 8)
    Zone(settings["zone_rule"])
    methods.check(settings)
    check_moves(settings)


def change_in_steps(settings: "Settings", changes: "Settings") -> "Iterator[None]":
    """Pauses after each setting or item of a list. Give it a copy: it may raise halfway."""
    for key, value in changes.items():
        if key not in SCHEMA:
            raise refusal(str(key)[:40], "is not a setting", "unknown", key)
        rule = SCHEMA[key][1]
        if rule[0] == "list" and type(value) is list and rule[1] <= len(value) <= rule[2]:
            settings[key] = []
            for at, item in enumerate(value):
                settings[key].append(checked(f"{key}.{at}", item, rule[3]))
                yield
        else:
            settings[key] = checked_entry(key, value, SCHEMA[key], settings[key])
            yield
    _check_together(settings)


def updated(settings: "Settings", changes: "Settings") -> "Settings":
    result = settings.copy()  # `dict()` would grow it in steps, each left as garbage
    for _ in change_in_steps(result, changes):
        pass
    return result

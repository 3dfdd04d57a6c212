"""Whom a mosque follows: an authority's row as settings, and what changes with that choice."""

from istiwa import const
from istiwa.hisab import PRAYERS, rows

if False:  # types only
    from collections.abc import Container, Generator, Sized
    from typing import Any

_RECKONING = const(("method", "asar", "hijri_calendar"))  # the rest of a row is local custom
_MOST_WRITTEN_KEYS = const(45)


def __getattr__(name: str) -> tuple[str, ...]:
    """`NAMES`, which only the host needs, so the board never holds it."""
    if name != "NAMES":
        raise AttributeError(name)
    return rows.names("authorities")


def row(name: str) -> "dict[str, Any]":
    """With no name, the first row: what a clock follows before anyone has chosen."""
    fields = rows.row("authorities", name)
    return {
        "method": fields["method"],
        "asar": fields.get("asar", "syafii"),
        "hijri_calendar": fields.get("calendar", "umm-al-qura"),
        "imsak_before_min": int(fields.get("imsak", 0)),
        "imsak_alert": "imsak" in fields,
        "tarhim_min": {key: int(fields.get("tarhim", 0)) for key in PRAYERS + ("jumat",)},
        "show_pasaran": "pasaran" in fields,
        "language": fields.get("language", "en"),
        # The NTP Pool's terms forbid shipping its names as a default.
        "ntp_servers": fields.get("ntp", "time.cloudflare.com,time.nist.gov").split(","),
    }


def calendar(name: str, method: str) -> "Any":
    """The one that comes with the method, or else with the authority."""
    return rows.row("methods", method).get("hijri_calendar", row(name)["hijri_calendar"])


def countries(name: str) -> list[str]:
    return rows.row("authorities", name).get("countries", "").split(",")


def is_backup(keys: "Sized") -> bool:
    """A backup names every setting, chosen or not. A file that a person writes names a few."""
    return len(keys) > _MOST_WRITTEN_KEYS


def brought(
    before: "dict[str, Any]",
    settings: "dict[str, Any]",
    keys: "Container[str]",
    usual: str,
    was: str,
) -> "Generator[None, None, dict[str, Any]]":
    """What else changes, now that a person has named `keys` and `before` has become `settings`.

    `usual` is the place's authority and `was` the old place's, or "" where there is none. A value
    that differs from what the old place or authority gave was chosen, and stays. But an authority
    that a person picks always brings its reckoning.
    """
    old, name, method = before["authority"], settings["authority"], settings["method"]
    picked = "authority" in keys and name not in ("", old)
    if "authority" not in keys and usual:
        if usual != was and old in ("", was):
            name = usual
        # One of a country's other authorities can be picked by its method.
        if method != before["method"] and method in rows.names("authorities"):
            yield
            if countries(method) == countries(usual) == countries(name):
                name = method

    changes: "dict[str, Any]" = {"authority": name}
    if name not in ("", old):
        yield
        old_row = row(old)
        for key, value in row(name).items():
            if key not in keys and (before[key] == old_row[key] or (picked and key in _RECKONING)):
                changes[key] = value
    elif method == before["method"]:
        return {}
    if "hijri_calendar" not in keys:
        yield
        # With no authority, the settings may be from before a method brought its calendar.
        unchosen = calendar(old, before["method"]), old or row("")["hijri_calendar"]
        chosen = before["hijri_calendar"]
        if picked or chosen in unchosen:
            yield
            chosen = calendar(name, changes.get("method", method))
        changes["hijri_calendar"] = chosen
        # These were corrections to the other calendar.
        for key, value in ("hijri_moves", []), ("hijri_shift_days", 0):
            if chosen != before["hijri_calendar"] and key not in keys:
                changes[key] = value
    return {key: value for key, value in changes.items() if value != settings[key]}

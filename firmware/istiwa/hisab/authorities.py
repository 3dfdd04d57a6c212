"""Whom a mosque follows: an authority's row as settings, and what changes with that choice."""

from istiwa.hisab import PRAYERS, rows

if False:  # types only
    from collections.abc import Container
    from typing import Any

NAMES = rows.names("authorities")
_RECKONING = ("method", "asar", "hijri_calendar")  # the rest of a row is local custom


def row(name: str) -> "dict[str, Any]":
    """With no name, the first row: what a clock follows before anyone has chosen."""
    fields = rows.row("authorities", name or NAMES[0])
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


def _calendar(settings: "dict[str, Any]") -> str:
    """The one that comes with the method, or else with the authority."""
    usual = row(settings["authority"])["hijri_calendar"]
    return rows.row("methods", settings["method"]).get("hijri_calendar", usual)


def follow(
    before: "dict[str, Any]",
    settings: "dict[str, Any]",
    named: "Container[str]",
    by_place: bool = False,
) -> None:
    """Put into `settings` what its new authority or method brings, except for the `named` keys.

    A value that differs from the old authority's was chosen, and stays. But an authority that a
    person picks, unlike one taken `by_place`, always brings its reckoning.
    """
    picked = False
    if settings["authority"] and settings["authority"] != before["authority"]:
        picked, old = not by_place, row(before["authority"])
        for key, value in row(settings["authority"]).items():
            if key not in named and (before[key] == old[key] or (picked and key in _RECKONING)):
                settings[key] = value
    elif settings["method"] == before["method"]:
        return
    if "hijri_calendar" not in named:
        stored = before["hijri_calendar"]
        # With no authority, the settings may be from before a method brought its calendar.
        usual = _calendar(before) if before["authority"] else row("")["hijri_calendar"]
        unchosen = stored in (usual, _calendar(before))
        settings["hijri_calendar"] = _calendar(settings) if picked or unchosen else stored

"""Tells a person what was chosen for them, and which of their own choices won't always apply."""

import time
from collections.abc import Iterator
from typing import Any

from istiwa.hisab import authorities, methods
from istiwa_tools.geo import countries, zones
from istiwa_tools.notes import say
from istiwa_tools.options.provision import Given
from istiwa_tools.planning import remarks_on


def _on_authority(given: Given, chosen: dict[str, Any]) -> Iterator[tuple[str, str]]:
    name, usual = chosen["authority"], countries.authority_at(chosen)
    named = given.by_flags | ({} if authorities.is_backup(given.in_file) else given.in_file)
    zone = chosen["zone"] or chosen["zone_rule"]
    if "authority" in named or "method" in named:
        return
    if (name or authorities.NAMES[0]) != usual and chosen["method"] != authorities.row(usual)[
        "method"
    ]:
        if countries.country_at(chosen) not in authorities.countries(name):
            kept = f"keeping method {chosen['method']}, though mosques here follow {usual}"
            yield "warning", f"{kept}; --authority {usual} changes to that"
    elif name == usual != authorities.NAMES[0]:
        why = f"as usual in {zone}"
        if not countries.named_country(chosen):
            why = f"guessed from the nearest city, as {zone} names no country"
        ways = (
            f"method {chosen['method']}, {chosen['asar']} asar, {chosen['hijri_calendar']} calendar"
        )
        yield "note", f"authority {name} ({ways}), {why}; --authority changes it"


def _on_method(given: Given, chosen: dict[str, Any]) -> Iterator[str]:
    method, row = chosen["method"], methods.row(chosen["method"])
    if "by_zone" in row and not chosen["timetable"]:
        yield (
            f"{row['by_zone']} publishes by zone, and a wide zone takes its latest point, so its "
            "times can be later than these (in the capital, by up to 3 minutes); "
            "--table FILE follows the zone's own table"
        )
    if "variant" in row:
        title = methods.row(row["variant"])["title"].replace("_", " ")
        yield f"{title} has other angles: --method {row['variant']}"
    if chosen["elevation_m"] and "dip" not in row:
        yield f"elevation_m is kept, but changes no time under method {method}"
    flags = given.by_flags
    if (
        flags.get("place_class", "lowland") != "lowland"
        and "place_class" not in row
        and not flags.get("place")
    ):
        yield f"the class changes no time under method {method}"
    if "sun_hour_ut" in flags and row.get("sun") != "settings":
        yield f"--sun-hour changes no time under method {method}"
    if row.get("hijri_calendar", chosen["hijri_calendar"]) != chosen["hijri_calendar"]:
        if "hijri_calendar" not in flags:
            usual = row["hijri_calendar"]
            yield f"keeping the {chosen['hijri_calendar']} calendar, though {method}'s is {usual}"


def say_choices(given: Given, chosen: dict[str, Any], schedule: bool = True) -> None:
    """`schedule` says that the command shows or installs the mosque's day, not only its hisab."""
    if chosen["latitude"] is None:
        return
    for kind, text in _on_authority(given, chosen):
        say(kind, text)
    for text in _on_method(given, chosen):
        say("note", text)
    keys = list(given.by_flags | given.in_file) if schedule else []
    now_s = int(time.time() - zones.EPOCH.timestamp())
    for remark in remarks_on(chosen, keys, now_s):
        # A backup names these beside its table, without anyone having changed them.
        if remark["error"] != "table_first" or remark["field"] in given.by_flags:
            say("note", remark["message"])

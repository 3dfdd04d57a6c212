"""A job: changes checked alone, put in with the stored settings, and checked against them."""

from istiwa import BadInput

if False:  # types only
    from collections.abc import Iterable
    from typing import Any

    from istiwa.settings import Settings
    from istiwa.settings.lines import Source


async def run(
    jobs: "Any",
    schema: "Source",
    settings: "Settings",
    source: "Iterable[tuple[Any, Any]]",
    remarks: "list[BadInput] | None",
) -> "Settings":
    """`settings` holds the changes, and becomes the whole. Gives what `merging` gives.

    A file comes with `remarks`. It may be a later release's, so its unknown names go there; in any
    other change they are refused.
    """
    unknown = await jobs.run("settings.checking", schema, settings)
    if unknown and len([error for error in unknown if error.field == error.values[0]]) == len(
        settings
    ):
        remarks = None  # a file with no name that we know
    before: Settings = await jobs.run("settings.merging", settings, source, unknown)
    if remarks is not None:
        remarks += unknown
    elif unknown:
        raise unknown[0]
    await jobs.run("settings.filling", schema, settings)
    for first, second in ("latitude", "longitude"), ("sleep_from", "sleep_until"):
        if (settings[first] is None) != (settings[second] is None):
            key = first if settings[first] is None else second
            text = "%s is missing: %s and %s go together" % (key, first, second)
            raise BadInput(text, "missing", key)
    if len(settings["wifi_ssid"].encode()) > 32:
        raise BadInput("wifi_ssid is longer than Wi-Fi's 32 bytes", "too_long", "wifi_ssid", (32,))
    if 0 < len(settings["wifi_password"]) < 8:
        text = "wifi_password must be empty or at least 8 characters"
        raise BadInput(text, "too_short", "wifi_password", (8,))
    # The checks that need hisab, each a job so that their needs never add up.
    await jobs.run("settings.reckoning", settings)
    if len(settings["hijri_moves"]):
        await jobs.run("settings.moves", settings)
    moved = "latitude" in before or "longitude" in before or "zone_rule" in before
    if len(settings["timetable"]) and (moved or "timetable" in before):
        await jobs.run("hisab.table_check", settings)
    return before

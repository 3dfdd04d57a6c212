"""A job: changes checked alone, put in with the stored settings, and checked against them."""

if False:  # types only
    from typing import Any

    from istiwa import BadInput
    from istiwa.settings import Settings
    from istiwa.settings.items import Source


async def run(
    jobs: "Any",
    schema: "Source",
    settings: "Settings",
    stored: "Settings | None",
    remarks: "list[BadInput] | None",
) -> "Settings":
    """`settings` holds the changes, and becomes the whole. Gives what `merging` gives.

    A file comes with `remarks`. It may be a later release's, so its unknown names go there; in any
    other change they are refused. The caller runs `hisab.table_check`, once it holds less.
    """
    unknown = await jobs.run("settings.checking", schema, settings)
    if unknown and len([error for error in unknown if error.field == error.values[0]]) == len(
        settings
    ):
        remarks = None  # a file with no name that we know
    before: Settings = await jobs.run("settings.merging", settings, stored, unknown)
    if remarks is not None:
        remarks += unknown
    elif unknown:
        raise unknown[0]
    await jobs.run("settings.filling", schema, settings, before)
    # The checks across settings, each a job so that their needs never add up.
    await jobs.run("settings.together", settings)
    if any(
        key in before for key in "pages announcements phrases officers tarawih_officers".split()
    ):
        await jobs.run("settings.texts", settings, before)
    if len(settings["hijri_moves"]):
        await jobs.run("hisab.isbat", settings)
    if any(len(settings[key]) for key in "iqomah_table bell_timetable playlists card".split()):
        await jobs.run("settings.entries", settings)
    if "pictures" in before and len(settings["pictures"]):
        await jobs.run("settings.strips", settings["pictures"])
    return before

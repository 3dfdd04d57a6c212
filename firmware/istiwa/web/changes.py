"""A job: the settings as some changes would leave them on this clock."""

from istiwa import BadInput, jobs
from istiwa.hardware.panel_size import check_panel_size
from istiwa.settings.lines import FILE, KEPT, members
from istiwa.settings.loading import SCHEMA, mended

if False:  # types only
    from istiwa.app import App
    from istiwa.settings import Settings


async def run(
    app: "App", settings: "Settings", remarks: list[BadInput], backup: bool
) -> "tuple[list[str], BadInput | None]":
    """As the job `changing`. Gives the keys that differ, and a likely slip in the location."""
    if backup:
        if "wifi_password" not in settings:  # none is exported, and the clock must not be cut off
            settings.pop("wifi_ssid", None)
        await jobs.run("settings.restoring", settings)
        remarks += await jobs.run("settings.naming", settings)
    keys = list(settings)
    stored = (await mended(jobs, SCHEMA))[0]
    source = members(FILE) if stored is None else stored.items()
    before = await jobs.run(
        "settings.changing", jobs, SCHEMA, settings, source, remarks if backup else None
    )
    if any(key in before for key in ("authority", "method", "zone", "elevation_m")):
        await jobs.run("settings.following", settings, before, keys)
        for key in before:
            if key not in keys:
                settings.get(KEPT, {}).pop(key, None)  # or the old value would be stored again
                if key == "hijri_calendar" and len(settings["hijri_moves"]):
                    await jobs.run("settings.moves", settings)
    if "panels_wide" in before or "panels_high" in before:
        panel = app.board.spec["panel"]
        wide, high = settings["panels_wide"], settings["panels_high"]
        check_panel_size(panel["kind"], wide or panel["wide"], high or panel["high"])
    for key in "wifi_ssid", "wifi_password":
        if key in before and settings[key] != settings[key].strip():
            remarks.append(BadInput(key + " starts or ends with a space", "edge_space", key))
    slip, point = None, ("latitude", "longitude", "zone_rule")
    if settings["latitude"] is not None and any(key in keys for key in point):
        try:
            slip = await jobs.run("settings.slips", *[settings[key] for key in point])
        except BadInput as error:
            if any(key in before for key in point):
                raise
            slip = error  # a backup of this very clock must not be refused
    return list(before), slip

"""A job that a save and a preview share: the settings as some changes would leave them."""

from istiwa import BadInput, jobs
from istiwa.hardware.panel_size import check_panel_size
from istiwa.settings.lines import FILE, members
from istiwa.settings.loading import SCHEMA, mended

if False:  # types only
    from istiwa.app import App
    from istiwa.settings import Settings


async def run(
    app: "App", settings: "Settings", remarks: "list[BadInput] | None"
) -> "tuple[Settings, BadInput | None]":
    """As the job `changing`; and a likely slip in the location. A certain one is raised."""
    named = "latitude" in settings or "longitude" in settings or "zone_rule" in settings
    keys = list(settings)
    stored = (await mended(jobs, SCHEMA))[0]
    source = members(FILE) if stored is None else stored.items()
    before = await jobs.run("settings.changing", jobs, SCHEMA, settings, source, remarks)
    if any(key in before for key in ("authority", "method", "zone", "elevation_m")):
        await jobs.run("settings.following", settings, before, keys)
    if "panels_wide" in before or "panels_high" in before:
        panel = app.board.spec["panel"]
        wide, high = (
            settings["panels_wide"] or panel["wide"],
            settings["panels_high"] or panel["high"],
        )
        check_panel_size(panel["kind"], wide, high)
    if not named or settings["latitude"] is None:
        return before, None
    point = settings["latitude"], settings["longitude"], settings["zone_rule"]
    try:
        return before, await jobs.run("settings.slips", *point)
    except BadInput as error:
        if "latitude" in before or "longitude" in before or "zone_rule" in before:
            raise
        return before, error  # a backup of this very clock must not be refused

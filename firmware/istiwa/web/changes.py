"""A job: the settings as some changes would leave them on this clock."""

from istiwa import asset, jobs

if False:  # types only
    from istiwa import BadInput
    from istiwa.app import App
    from istiwa.settings import Settings


async def run(
    app: "App", settings: "Settings", backup: bool
) -> "tuple[list[str], list[BadInput], BadInput | None]":
    """As `changing`. Gives the keys that differ, remarks, and any doubt of the place."""
    remarks: list[BadInput] = []
    if backup:
        if "wifi_password" not in settings:  # none is exported, and the clock must not be cut off
            settings.pop("wifi_ssid", None)
        remarks += await jobs.run("settings.restoring", settings)
    keys = list(settings)
    schema = asset("schema.txt")
    stored = (await jobs.run("settings.loading", jobs, schema, False))[0]
    before = await jobs.run(
        "settings.changing", jobs, schema, settings, stored, remarks if backup else None
    )
    return await jobs.run("web.effects", app, settings, before, keys, remarks, backup)  # type: ignore[no-any-return]

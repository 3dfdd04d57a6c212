"""A job: what follows from checked changes, and whether they suit this clock and its place."""

import os

from istiwa import BadInput, const, jobs
from istiwa.hardware.panel_size import check_panel
from istiwa.settings.items import KEPT

if False:  # types only
    from istiwa.app import App
    from istiwa.settings import Settings

_DRAFT = const("~s-request")
_SIZE = const("panels_wide panels_high")
_LEFT_OUT = const(" is left out, as it doesn't suit this panel")


async def run(
    app: "App",
    settings: "Settings",
    before: "Settings",
    keys: list[str],
    remarks: list[BadInput],
    backup: bool,
) -> "tuple[list[str], list[BadInput], BadInput | None]":
    """`keys` are those that were sent, and `before` is what `merging` gave."""
    # Checked lists have files of their own, and the flash must yet hold the settings three times.
    if all(getattr(value, "path", "") != _DRAFT for value in settings.values()):
        try:
            os.remove(_DRAFT)
        except OSError:
            pass
    if any(key in before for key in ("authority", "method", "zone", "elevation_m")):
        await jobs.run("settings.following", settings, before, keys)
        for key in before:
            if key not in keys:
                settings.get(KEPT, {}).pop(key, None)  # or the old value would be stored again
                if key == "hijri_calendar" and len(settings["hijri_moves"]):
                    await jobs.run("hisab.isbat", settings)
    keys, slip = list(before), None
    for key in app.board.spec.get("unused", "").split():
        if key in keys and settings[key]:
            remarks.append(BadInput(key + " does nothing with these digits", "digits_only", key))
    if hasattr(app.board.panel, "ink"):
        for key in "panels_wide", "panels_high":  # or a P10 clock's backup would be refused
            if settings[key]:
                settings[key] = None
                remarks.append(BadInput(key + _LEFT_OUT, "size_is_fixed", key))
    elif "theme" in keys:
        remarks.append(
            BadInput("theme is kept, but needs a colour panel", "single_colour", "theme")
        )
    if app.board.panel and ("panels_wide" in keys or "panels_high" in keys or "layout" in keys):
        for _ in range(2 * backup):  # another kind of clock's: its size may go, and its layout
            try:
                check_panel(app.board.spec["panel"], settings)
            except BadInput as error:
                for key in (error.field,) if error.field == "layout" else _SIZE.split():
                    if key in before:
                        settings[key] = before[key]
                        remarks.append(BadInput(key + _LEFT_OUT, "size_is_fixed", key))
        check_panel(app.board.spec["panel"], settings)
    for key in "wifi_ssid", "wifi_password":
        if key in keys and settings[key] != settings[key].strip():
            remarks.append(BadInput(key + " starts or ends with a space", "edge_space", key))
    if settings["latitude"] is not None:
        try:
            slip = await jobs.run("settings.slips", settings)
        except BadInput as error:
            if "latitude" in keys or "longitude" in keys or "zone_rule" in keys:
                raise
            slip = error  # one that is stored already must not hold up other changes
    return keys, remarks, slip

"""The routes that check settings. Each step's code leaves the heap before the next one's comes."""

import asyncio
import gc

from istiwa import BadInput
from istiwa.web.modules import CHECKS, for_step
from istiwa.web.values import describe, member, utc_ms

if False:  # types only
    from typing import Any

    from istiwa.settings import Settings
    from istiwa.web.service import WebService

_LOCATION = ("latitude", "longitude", "zone_rule")


async def _updated(now: "Settings", changes: "Settings") -> "Settings":
    from istiwa.settings.checks import change_in_steps

    new = now.copy()
    for _ in change_in_steps(new, changes):
        await asyncio.sleep(0)
    return new


async def _checked(now: "Settings", changes: "Settings") -> "tuple[Settings, BadInput | None]":
    """The new settings, and a likely slip in their location. A certain one is raised."""
    await for_step.swap(*CHECKS)
    new = await _updated(now, changes)
    if new["latitude"] is None or not any(key in changes for key in _LOCATION):
        return new, None
    await for_step.swap(".settings.slips")
    from istiwa.settings.slips import find_slip

    slip, certain = find_slip(new["latitude"], new["longitude"], new["zone_rule"])
    if slip and certain:
        raise slip
    return new, slip


async def _change(web: "WebService", changes: "Settings") -> None:
    app = web.app
    for key in list(changes):
        if key in app.settings and changes[key] == app.settings[key]:
            del changes[key]  # checking it again would cost time and memory
    located = {key: changes[key] for key in _LOCATION if key in changes}
    if located:
        await _checked(app.settings, located)
    room = app.settings.copy()  # keeps a stretch clear for the new settings while the checks load
    await for_step.swap(*CHECKS)
    room.clear()
    gc.collect()
    await asyncio.sleep(0)
    new = await _updated(app.settings, changes)
    await asyncio.sleep(0)
    for_step.end()
    try:
        await app.adopt(new)
    except OSError as error:
        raise BadInput("the settings could not be stored: " + repr(error), "storage")


async def _restore(web: "WebService", backup: "Settings") -> None:
    await for_step.swap(".settings.files")
    from istiwa.settings.files import in_todays_format

    backup = in_todays_format(backup)
    del in_todays_format  # or its module would stay in the heap
    if "wifi_password" not in backup:  # none is exported, and a restore must not cut the clock off
        backup.pop("wifi_ssid", None)
    await _change(web, backup)


async def _preview(web: "WebService", given: "dict[str, Any]") -> object:
    new, slip = await _checked(web.app.settings, member(given, "changes", {}))
    await for_step.swap(".web.preview")
    from istiwa.web.preview import preview

    result = await preview(new, utc_ms(given) // 1000)
    result["doubt"] = slip and describe(slip)
    return result


ROUTES = {"POST settings": _change, "POST restore": _restore, "POST preview": _preview}

"""A plan's last stage: checks the draft, puts it in the old plan's place, and has it played."""

import asyncio
import json
import os
from binascii import crc32

from istiwa import const, jobs
from istiwa.store.plan import FILE, Plan
from istiwa.store.plan_draft import DRAFT, remove

if False:  # types only
    from typing import Any

    from istiwa.app import App
    from istiwa.store.plan_draft import Draft

_ENOSPC = const(28)
_UNPLAYED = const("~s-plan")


async def run(app: "App", draft: "Draft", head: "dict[str, Any]", since_s: "int | None") -> None:
    """With no `since_s`, it is only set aside for web/plan.py."""
    draft.write(json.dumps(head))
    if draft.file:
        draft.file.close()
        crc = 0
        with open(DRAFT, "rb") as file:  # a worn flash takes writes, and stores something else
            while data := file.read(512):
                crc = crc32(data, crc)
                await asyncio.sleep_ms(0)
        if crc != draft.crc:
            raise OSError("garbled")
        if since_s is None:
            return os.rename(DRAFT, _UNPLAYED)
        os.rename(DRAFT, FILE)
    else:
        remove(FILE)  # out of date, and its room may be all that the next one needs
    plan = Plan(draft.records or None)
    app.view.plan, app.view.pages = plan, None
    # The new plan may have a call in the seconds that it took to make.
    app.player.since_s = min(app.player.since_s, since_s or app.player.since_s)
    # Before the bells are woken, which would make a renewal give way.
    lost = draft.lent and not await jobs.run("settings.writing", None)
    await jobs.run("configuring", app, json.loads(plan.read(head["config"])))
    app.stale = False
    if lost:
        raise OSError(_ENOSPC)  # the copy comes before a long plan

"""A job: stores settings, if need be in the room of a spare release."""

from istiwa import const

if False:  # types only
    from typing import Any

    from istiwa.settings import Settings
    from istiwa.store.log import Log

_ENOSPC = const(28)


async def run(jobs: "Any", log: "Log", settings: "Settings", kept: str = "") -> None:
    """As `writing`."""
    try:
        await jobs.run("settings.writing", settings, kept)
    except OSError as error:
        if error.errno != _ENOSPC or not await jobs.run("store.spare", log):
            raise
        await jobs.run("settings.writing", settings, kept)

"""A job: the stored settings, whole.

This and the other jobs here that run jobs take the runner as `jobs`, so that `whole` can run them
with no event loop.
"""

import istiwa.settings.items  # noqa: F401  # held, so that every step knows the same class
from istiwa import asset, jobs
from istiwa.settings.files import COPY, FILE, seal_of

if False:  # types only
    from typing import Any

    from istiwa.settings.items import Source

SCHEMA: str = asset("schema.txt")


async def run(
    jobs: "Any" = jobs, schema: "Source" = SCHEMA, whole: bool = True
) -> "tuple[Any, str]":
    """With "", "settings_restored", "settings_lost", or "settings_newer" where a value from a
    later release has given way to its default.

    Unless `whole`, the settings are as they were stored, or None if they can be read from FILE.
    """
    head, seal = await jobs.paced(seal_of(FILE))
    settings: Any = None if head else {}
    notice = ""
    if (head, seal) != await jobs.paced(seal_of(COPY)) or head not in (None, seal + b",\n"):
        settings, notice = await jobs.run("settings.mending", jobs, schema)
    if whole:
        if settings is None:
            settings = await jobs.run("settings.lines", FILE)
        if await jobs.run("settings.filling", schema, settings):
            notice = notice or "settings_newer"
    return settings, notice

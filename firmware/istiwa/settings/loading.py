"""A job: the stored settings, whole.

This and the other jobs here that run jobs take the runner as `jobs`, so that `whole` can run them
with no event loop.
"""

from istiwa import asset, jobs
from istiwa.settings.lines import COPY, FILE, gather, seal_of

if False:  # types only
    from typing import Any

    from istiwa.settings import Settings
    from istiwa.settings.lines import Source

SCHEMA = asset("schema.txt")


async def run(jobs: "Any" = jobs, schema: "Source" = SCHEMA) -> "tuple[Settings, str]":
    """With "", "settings_restored", "settings_lost", or "settings_newer" where a value from a
    later release has given way to its default.
    """
    settings, notice = await mended(jobs, schema)
    if settings is None:
        settings = await jobs.paced(gather(FILE))
    if await jobs.run("settings.filling", schema, settings):
        notice = notice or "settings_newer"
    return settings, notice


async def mended(jobs: "Any", schema: "Source") -> "tuple[Any, str]":
    """The settings as they were stored, or None if they are to be read from FILE; and a notice."""
    head, seal = await jobs.paced(seal_of(FILE))
    if (head, seal) == await jobs.paced(seal_of(COPY)):
        if head is None:
            return {}, ""
        if head == seal + b",\n":
            return None, ""
    return await jobs.run("settings.mending", jobs, schema)  # type: ignore[no-any-return]

"""The job that reads the stored settings."""

from istiwa import settings

if False:  # types only
    from istiwa.settings import Settings


async def run() -> "tuple[Settings, str]":
    return settings.load()

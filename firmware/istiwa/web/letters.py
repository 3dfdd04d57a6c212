"""A job: which letters of a text the panel lacks."""

from istiwa.planner.charset import unshowable


async def run(text: str) -> object:
    return {"unshowable": unshowable(text)}

"""A job: the other slot's release gives way to the mosque's data, on a flash that is full."""

from istiwa.store import slots

if False:  # types only
    from collections.abc import Generator

    from istiwa.store.log import Log


def steps(log: "Log") -> "Generator[None, None, bool]":
    """False if that freed nothing. A release that a trial or a restart may need stays."""
    if slots.report() not in ("settled", "went_back"):
        return False
    version = slots.version()
    if not (yield from slots.erase()):
        return False
    log.add("update", "flash full: erased the spare release " + version)
    log.flush()
    return True

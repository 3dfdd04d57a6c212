"""A job: whether the zone's rule and the method can work."""

from istiwa.hisab import methods
from istiwa.hisab.zone import Zone

if False:  # types only
    from collections.abc import Generator

    from istiwa.settings import Settings


def steps(settings: "Settings") -> "Generator[None]":
    Zone(settings["zone_rule"])
    yield
    methods.check(settings)

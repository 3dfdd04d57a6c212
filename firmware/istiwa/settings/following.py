"""A job: what a change from the phone brings with it: a place its authority, and that its ways."""

from istiwa import asset
from istiwa.hisab import authorities, methods
from istiwa.settings.items import lines

if False:  # types only
    from collections.abc import Generator, Sequence
    from typing import Any

    from istiwa.settings import Settings


def _find(zone: str) -> "Generator[None, None, Any]":
    for line in lines(asset("zones.txt")):
        yield
        if b" %s " % zone.encode() in line:
            return line.split(b"|")[1].decode()
    return ""


def steps(settings: "Settings", before: "Settings", keys: "Sequence[str]") -> "Generator[None]":
    """`keys` were named, and `before` is what `changing` gave. It gains the keys that follow."""
    if authorities.is_backup(keys):
        if "authority" not in keys:  # from before there were any
            settings["authority"] = ""
        return
    old = settings.copy()
    unset = dict(authorities.row(""), authority="", elevation_m=0, zone="")
    for key, value in before.items():
        old[key] = unset.get(key) if value is None else value
    usual = was = ""
    if "zone" in before or "method" in before:
        usual = was = yield from _find(settings["zone"])
    if "zone" in before:
        was = "" if old["latitude"] is None else (yield from _find(old["zone"]))
    yield
    changes = yield from authorities.brought(old, settings, keys, usual, was)
    for key, value in changes.items():
        before[key], settings[key] = None, value
    yield
    methods.check_elevation(old, settings)

"""The jobs of this package as plain functions, for the host and for a stopped clock."""

import io
import json
import sys
from binascii import crc32

from istiwa.settings.dumping import parts
from istiwa.settings.items import KEPT, Items
from istiwa.settings.loading import SCHEMA as _BUILT
from istiwa.settings.restoring import unwrap
from istiwa.settings.writing import pieces
from istiwa.store.files import SEAL
from istiwa.store.log import Log

if False:  # types only
    from collections.abc import Generator
    from typing import Any

    from istiwa import BadInput
    from istiwa.settings import Settings
    from istiwa.settings.items import Source

SCHEMA: "Source" = _BUILT
if sys.implementation.name != "micropython":  # the host has no build to read it from
    from istiwa.settings.schema import compiled

    SCHEMA = compiled()


def finish(steps: "Any") -> "Any":
    """What a generator returns, or a coroutine that never waits."""
    try:
        while True:
            steps.send(None)
    except StopIteration as done:
        return done.value


class _AtOnce:
    """Stands in for `jobs` where there is no panel to give turns to, and RAM to spare."""

    async def paced(self, steps: "Generator[None, None, Any]") -> "Any":
        return finish(steps)

    async def run(self, job: str, *args: "Any") -> "Any":
        module = __import__("istiwa." + job, None, None, ["run"])
        return finish((module.steps if hasattr(module, "steps") else module.run)(*args))


at_once = _AtOnce()


def defaults() -> "Settings":
    settings: Settings = {}
    finish(at_once.run("settings.filling", SCHEMA, settings))
    return settings


def updated(
    settings: "Settings", changes: "Settings", remarks: "list[BadInput] | None" = None
) -> "Settings":
    """A copy of `settings` with `changes` checked and put in. Raises BadInput.

    Changes from a file come with a list, for what `changing` remarks on.
    """
    source = settings.copy()
    source.update(source.pop(KEPT, {}))
    changes = changes.copy()
    before = finish(at_once.run("settings.changing", at_once, SCHEMA, changes, source, remarks))
    finish(at_once.run("hisab.table_check", changes, before))
    return changes


def changes_in(data: bytes) -> "Settings":
    """The members of a settings file, not yet checked. Raises BadInput."""
    source: list[bytes] = []
    finish(at_once.run("settings.parsing", io.BytesIO(data), source.append, "bad_file"))
    changes: Settings = finish(at_once.run("settings.lines", source))
    return changes


def parse(data: bytes) -> "Settings":
    """Whole settings from a backup or a file that a person wrote. Raises BadInput."""
    changes = changes_in(data)
    unwrap(changes)
    return updated({}, changes, [])


def export(settings: "Settings") -> str:
    """A backup that a person can edit. It holds no secret."""
    return b"".join(pieces(settings, True)).decode()


def stored_form(settings: "Settings") -> bytes:
    data = b"".join(pieces(settings, False))
    return SEAL % crc32(data) + data


def load() -> "tuple[Settings, str]":
    """As the job `loading`, but with every list in RAM."""
    settings, notice = finish(at_once.run("settings.loading", at_once, SCHEMA))
    for values in settings, settings.get(KEPT, {}):
        for key, value in list(values.items()):
            if type(value) is Items:
                values[key] = [json.loads(b"".join(parts(item))) for item in value]
    return settings, notice


def save(settings: "Settings") -> None:
    finish(at_once.run("settings.storing", at_once, Log(), settings))

"""A job: finds the settings when their two files are not the same, whole and in today's form."""

import os
from binascii import crc32

from istiwa import BadInput, const
from istiwa.settings.files import COPY, FILE, seal_of, tidy
from istiwa.settings.items import KEPT
from istiwa.store.files import SEAL
from istiwa.store.log import Log

if False:  # types only
    from collections.abc import Generator
    from typing import Any

    from istiwa.settings import Settings
    from istiwa.settings.items import Source

_DAMAGED = const("settings.bad")
_DRAFT = const("~s-body")
_REQUEST = const("~s-request")  # the body of a save that may be waiting for this job
_TYPED_BYTES = const(24000)


def _check(path: str) -> "Generator[None]":
    """An editor may have changed the line ends, and nothing else."""
    with open(path, "rb") as file:
        head, crc, rest = file.read(18), 0, b""
        while data := file.read(256):
            data = rest + data.replace(b"\r", b"")
            end = len(data.rstrip())
            crc, rest = crc32(data[:end], crc), data[end:][:256]
            yield
    if head not in (SEAL % crc, SEAL % crc32(b"\n", crc)):
        raise BadInput("the file is damaged, or was edited with its crc left in")


async def _read(jobs: "Any", schema: "Source", path: str, log: Log) -> "Settings | None":
    """None for no such file. Raises BadInput or OSError for one that is no good."""
    head, seal = await jobs.paced(seal_of(path))
    if head is None:
        return None
    sealed = head[:9] == seal[:9] or head[9:17] == seal[9:17]
    if sealed:
        await jobs.paced(_check(path))
    source: Any = path
    if head != seal + b",\n":
        try:
            source = _DRAFT
            with open(path, "rb") as file, open(_DRAFT, "wb") as draft:
                await jobs.run("settings.parsing", file, draft.write, "bad_file")
        except OSError:  # a full flash must not cost the mosque its settings
            source = []
            with open(path, "rb") as file:
                await jobs.run("settings.parsing", file, source.append, "bad_file")
    settings: Settings = await jobs.run("settings.lines", source, 0 if sealed else _TYPED_BYTES)
    if sealed and settings.get("format") == 1:
        del settings["format"]
        settings.pop("crc", None)
    else:
        remarks = await jobs.run("settings.restoring", settings)
        await jobs.run("settings.changing", jobs, schema, settings, {}, remarks)
        await jobs.run("hisab.table_check", settings)
        settings.update(settings.pop(KEPT, {}))
        for error in remarks:
            log.add("settings", str(error))
    return settings


async def run(jobs: "Any", schema: "Source") -> "tuple[Settings | None, str]":
    """As `loading`, before it fills them in."""
    log, settings, notice = Log(), None, "settings_restored"
    tidy(_REQUEST)  # a draft that was cut short may hold the room that is needed now
    try:
        settings = await _read(jobs, schema, FILE, log)
        if settings:
            notice = ""
    except (BadInput, OSError) as error:
        cause = "settings.json: " + str(error)
        try:
            found = await jobs.paced(seal_of(FILE))
            if found[0] and found != await jobs.paced(seal_of(_DAMAGED)):
                with open(FILE, "rb") as file, open(_DRAFT, "wb") as draft:
                    while data := file.read(512):
                        draft.write(data)
                os.rename(_DRAFT, _DAMAGED)
                log.add("settings", cause)
        except OSError:
            pass
    try:
        settings = settings or await _read(jobs, schema, COPY, log)
    except (BadInput, OSError):
        pass
    log.flush()
    if not settings:
        tidy(_REQUEST)
        return {}, "settings_lost"
    try:
        await jobs.run("settings.storing", jobs, log, settings, _REQUEST)
    except OSError:
        return settings, notice  # the mending can wait; the clock must not
    return None, notice

"""The mosque's settings: one flat dict, and how it is stored.

A file that the clock sealed itself was checked before it was written, so a normal boot never
loads the schema or its checks, which would cost RAM.
"""

import os

from istiwa import BadInput, const
from istiwa.store.files import SEAL, encoded, read, sealed, unseal, write_atomic

if False:  # types only
    from collections.abc import Iterable, Iterator
    from typing import Any

    Settings = dict[str, Any]

# Raise this whenever a key is added or changes meaning, and teach `files` the old form.
FORMAT = 1
_FILE = const("settings.json")
_COPY = const("settings.bak")
_DAMAGED = const("settings.bad")


def defaults() -> "Settings":
    from istiwa.settings import checks

    return checks.defaults()


def updated(settings: "Settings", changes: "Settings") -> "Settings":
    """A copy of `settings` with `changes` checked and put in. Raises BadInput."""
    from istiwa.settings import checks

    return checks.updated(settings, changes)


def parse(data: bytes) -> "Settings":
    """Whole settings from a backup or a file that a person wrote. Raises BadInput."""
    from istiwa.settings import files

    return updated(defaults(), files.parse(data))


def export(settings: "Settings") -> str:
    """A backup that a person can edit. It holds no secret."""
    from istiwa.settings import files

    return "".join(files.export_lines(settings))


def pieces_of(settings: "Settings") -> "Iterator[bytes]":
    return encoded(settings, FORMAT)


def stored_form(settings: "Settings") -> bytes:
    return b"".join(sealed(pieces_of(settings)))


def save(settings: "Settings") -> None:
    write(pieces_of(settings))


def write(pieces: "Iterable[bytes]") -> None:
    """If this raises, the old settings are still the stored ones."""
    pieces = sealed(pieces)
    write_atomic(_FILE, pieces)
    # The copy is of the same settings, not the previous ones: those may be for another city.
    try:
        write_atomic(_COPY, pieces)
    except Exception:
        try:
            os.remove(_COPY)  # the next boot makes a new one
        except OSError:
            pass


def _open(data: bytes | None) -> "Settings | None":
    if data is None:
        return None
    values = unseal(data)
    if values and values.pop("format") == FORMAT:
        return values
    if data.startswith(SEAL) and not unseal(data.rstrip()):
        return None
    try:
        return parse(data)  # from an earlier release, or copied to the board by hand
    except BadInput:
        return None


def load() -> "tuple[Settings, str]":
    """The settings, and "", "settings_restored" or "settings_lost"."""
    data, copy = read(_FILE), read(_COPY)
    settings, notice = _open(data), ""
    if settings is None and (data is not None or copy is not None):
        settings = _open(copy)
        notice = "settings_restored" if settings else "settings_lost"
    try:
        if notice and data and read(_DAMAGED) != data:
            write_atomic(_DAMAGED, (data,))
        if settings and (notice or data != copy):
            save(settings)
    except Exception:
        pass  # the mending can wait for the next boot; the clock must not
    return settings or defaults(), notice

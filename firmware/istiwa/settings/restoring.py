"""A job: the members of a settings file made into changes."""

from istiwa import BadInput
from istiwa.hisab import PRAYERS, TIMES

if False:  # types only
    from collections.abc import Generator

    from istiwa.settings import Settings


def steps(changes: "Settings") -> "Generator[None]":
    yield
    changes.pop("crc", None)
    version = changes.pop("format", None)
    if type(version) is str and version.strip().encode().isdigit():
        version = int(version)
    if type(version) not in (int, float) or version < 1:
        raise BadInput('the settings file needs the line "format": 1,', "bad_file")
    if version > 1:
        text = "the settings file has format %s, from a newer Istiwa: update this one first"
        raise BadInput(text % version, "newer_format")
    if not changes:
        raise BadInput("the settings file names no setting", "no_settings")
    # A file with all three is a backup, which says who has none by leaving them out.
    some = {"margin_min": TIMES[1:], "correction_min": TIMES, "iqomah_at": PRAYERS}
    if all(type(changes.get(key)) is dict for key in some):
        for key in some:
            for name in some[key]:
                changes[key].setdefault(name, None)

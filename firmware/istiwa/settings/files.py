"""Settings as a file that a person keeps, edits and brings back."""

import json

from istiwa import BadInput
from istiwa.settings import FORMAT
from istiwa.store.files import as_json

if False:  # types only
    from collections.abc import Iterator

    from istiwa.settings import Settings

_SECRETS = ("wifi_password",)
_FIRST = ("mosque_name", "place", "latitude", "longitude", "place_class", "zone", "zone_rule")


def _unreadable(cause: str) -> BadInput:
    return BadInput("the settings file " + cause, "bad_file")


def parse(data: bytes) -> "Settings":
    """The values that the file names, in today's format, not yet checked."""
    if data.startswith(b"\xef\xbb\xbf"):
        data = data[3:]
    try:
        text = data.decode()
    except UnicodeError:
        raise _unreadable("is not UTF-8: save it again with that encoding")
    if not text.strip().startswith("{"):
        raise _unreadable("does not start with {, so it is no Istiwa backup")
    try:
        # MicroPython accepts an object that is cut short; it would swallow this 0.
        values, _ = json.loads("[" + text + ",0]")
    except (ValueError, RuntimeError) as error:
        line = getattr(error, "lineno", 0)
        near = f" near line {line}" if line else ""
        raise _unreadable(
            f"is cut short or not valid JSON{near}: check quotes, commas and brackets"
        )
    return in_todays_format(values)


def in_todays_format(settings: "Settings") -> "Settings":
    """Changes, and returns, the members of a file."""
    settings.pop("crc", None)
    version = settings.pop("format", None)
    if type(version) is not int or version < 1:
        raise _unreadable(f'needs the line "format": {FORMAT},')
    if version > FORMAT:
        raise BadInput(
            f"the settings file has format {version}, from a newer Istiwa: update this one first",
            "newer_format",
        )
    return settings


def export_lines(settings: "Settings") -> "Iterator[str]":
    """The backup a short piece at a time, with the keys that say where it hangs first."""
    yield '{\n  "format": ' + str(FORMAT)
    for key in _FIRST + tuple(sorted(key for key in settings if key not in _FIRST + _SECRETS)):
        yield f',\n  "{key}": '
        if key == "announcements" and settings[key]:
            for at, item in enumerate(settings[key]):
                yield ("," if at else "[") + "\n    " + as_json(item)
            yield "\n  ]"
        else:
            yield as_json(settings[key])
    yield "\n}\n"

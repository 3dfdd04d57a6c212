"""A job: stores settings, a line at a time."""

import os
from binascii import crc32

from istiwa import const
from istiwa.settings.dumping import dumps, parts
from istiwa.settings.files import COPY, FILE, seal_of, tidy
from istiwa.settings.items import KEPT, Items
from istiwa.settings.lending import steps as lend
from istiwa.store.files import SEAL

if False:  # types only
    from collections.abc import Generator, Iterable, Iterator

    from istiwa.settings import Settings

_DRAFT = const("~s-draft")
_FIRST = const("mosque_name place latitude longitude place_class zone zone_rule")
_EIO = const(5)
_ENOSPC = const(28)


def pieces(settings: "Settings", backup: bool) -> "Iterator[bytes]":
    """A backup, which has no secret; or all that follows the stored file's seal."""
    yield b'%s\n  "format": 1' % (b"{" if backup else b",")
    first, kept = _FIRST.split(), settings.get(KEPT, {})
    for key in first + sorted(key for key in settings if key not in first):
        if key not in settings or key == KEPT or (backup and key == "wifi_password"):
            continue
        value = kept.get(key, settings[key])
        start = b",\n  " + dumps(key) + b": "
        if type(value) not in (list, Items) or not len(value):
            yield start + dumps(value)
            continue
        start += b"[\n    "
        taken = []
        for item in value:
            if backup and key == "announcements" and type(item) is dict:
                # From the text, so that it is the same each time until a save brings it back.
                text, number = item.get("text"), 0
                for piece in text if type(text) is tuple else (str(text),):
                    number = crc32(piece.encode(), number)
                number = item.get("id") or number % 999_999_000 + 1
                while number in taken:
                    number = number % 999_999_000 + 1
                taken.append(number)
                item = item.copy()
                item["id"] = number
                del text
            yield start
            yield from parts(item)
            del item
            start = b",\n    "
        yield b"\n  ]"
    yield b"\n}\n"


def _read() -> "Iterator[bytes]":
    with open(FILE, "rb") as file:
        while data := file.read(256):
            yield data


def _write(path: str, head: bytes, source: "Iterable[bytes]") -> "Generator[None]":
    with open(_DRAFT, "wb") as file:
        file.write(head)
        for data in source:
            file.write(data)
            yield
    found, seal = yield from seal_of(_DRAFT)
    if found != seal + b",\n":
        raise OSError(_EIO)  # the flash has garbled it
    os.rename(_DRAFT, path)  # atomic on littlefs


def steps(settings: "Settings | None", kept: str = "") -> "Generator[None, None, bool]":
    """If this raises, the old settings are still the stored ones. With None, it only copies those.

    Once new ones are stored, every draft but `kept` goes. False if there is no copy.
    """
    if settings is not None:
        crc = 0
        for data in pieces(settings, False):
            crc = crc32(data, crc)
            yield
        try:
            yield from _write(FILE, SEAL % crc, pieces(settings, False))
        except OSError as error:
            if error.errno != _ENOSPC or not (yield from lend(False)):
                raise
            yield from _write(FILE, SEAL % crc, pieces(settings, False))
        tidy(kept)
    # The copy is of the same settings, not the previous ones: those may be for another city.
    try:
        yield from _write(COPY, b"", _read())
    except Exception:
        try:
            os.remove(COPY)  # the next load makes a new one
        except OSError:
            pass
        return False
    return True

"""A job: remarks on Arabic and pictures that are stored but will not show."""

import re
from binascii import crc32

from istiwa import const

if False:  # types only
    from collections.abc import Generator
    from typing import Any

_ARABIC = const(b"\xd8[\xa1-\xbf]|\xd9[\x81-\x8a]")  # a letter, in UTF-8


def steps(
    settings: "dict[str, Any]", keys: list[str], tall: object
) -> "Generator[None, None, list[Any]]":
    """Shaped as the HTTP API's errors. `tall` is whether the panel has 16 rows."""
    found: list[str] = []
    names = b""
    for text in settings["pictures"]:
        yield
        names += text.encode().partition(b" ")[0] + b" "
    for key in "arabic", "pictures":
        if key in keys and len(settings[key]) and not tall:
            found.append(key)
    for key in "mosque_name", "announcements":
        if key in keys or "pictures" in keys:
            listed = key == "announcements"
            for at, item in enumerate(settings[key] if listed else (settings[key],)):
                yield
                text, crc, arabic = item["text"] if listed else item, 0, False
                for piece in text if type(text) is tuple else (text,):
                    crc = crc32(piece.encode(), crc)
                    arabic = arabic or bool(re.search(_ARABIC, piece.encode()))
                if arabic and not (tall and b"%08x " % crc in names):
                    found.append("%s.%d" % (key, at) if listed else key)
                del item, text
    error, text = "too_few_rows", " has Arabic or a picture, which needs a panel 16 LEDs high"
    if tall:
        error, text = "not_pictured", " has no picture, so no Arabic shows: save it from a phone"
    # A few say enough, and thirty would not fit the heap.
    return [
        {"error": error, "field": key, "values": [], "message": key + text} for key in found[:3]
    ]

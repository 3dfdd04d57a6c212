"""Reads the setting `pictures`, and as a job checks it. docs/screens.md has its format."""

from binascii import a2b_base64

from istiwa import BadInput, const

if False:  # types only
    from collections.abc import Generator, Iterable

_WIDEST = const(160)
_WIDEST_TALL = const(96)


def strips(items: "Iterable[str]") -> "Generator[tuple[bytes, bytes, bool]]":
    """Each strip's name, its record as display/matrix/cell.py reads it, and if it is the last."""
    at = number = 0
    before = None
    try:
        for text in items:
            name, way, place, size, data = text.encode().split()
            width, height = map(int, size.split(b"x"))
            count, data = int(place.partition(b"/")[2]), a2b_base64(data)
            number += 1
            tall = name == b"logo32"  # which can't scroll
            if (
                place != b"%d/%d" % (number, min(count, 1) if tall else count)
                or not 0 < width <= (_WIDEST_TALL if tall else _WIDEST)
                or height != 16 << tall
                or len(data) != width * height // 8
                or len(name) > 8
                or (number > 1 and before != (name, way, count))
            ):
                raise ValueError
            before, number = (name, way, count), number * (number != count)
            data = bytes((height, 0, 1 + (b"ltr", b"rtl").index(way), 1, width)) + data
            del text
            yield name, data, not number
            at += 1
        if not number:
            return
    except ValueError:
        pass
    field = "pictures.%d" % at
    raise BadInput(field + " is damaged or missing: remove that picture", "bad_picture", field)


def steps(items: "Iterable[str]") -> "Generator[None]":
    for _ in strips(items):
        yield

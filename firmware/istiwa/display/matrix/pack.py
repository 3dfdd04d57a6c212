"""Reads screen.bin, into which the build packs the fonts and layouts."""

from istiwa import asset, const

if False:  # types only
    from collections.abc import Generator
    from typing import Any

_LARGE_BYTES = const(300)
_DIGITS = const(33)  # the first character of a font that has no letters


def load(
    width: int, height: int, layout: str = "one-time", ink: bool = False, whole: bool = True
) -> "Generator[None, None, tuple[bytes, list[Any]]]":
    """The layout for this size and setting, and its fonts. `ink` tells a colour panel.

    A size that has no room for all the times gets its `one-time` layout. Unless `whole`, a font of
    large digits is given as its place in the file: the pages that need the most RAM have none.
    """
    table = ink or (width >= 96 and height >= 32) if layout == "auto" else layout == "all-times"
    with open(asset("screen.bin"), "rb") as file:

        def read(at: int) -> bytes:
            file.seek(at)
            return file.read(int(file.read(4)))

        directory = read(0)
        yield
        at = directory.find(f"\n{width}x{height}{'+' * table} ".encode())
        if at < 0:
            at = directory.index(f"\n{width}x{height} ".encode())
        parts: list[Any] = []
        for place in read(int(directory[at : at + 16].split()[1])).split():
            yield  # a Pico W has to inflate each
            data = read(int(place))
            large = parts and len(data) > _LARGE_BYTES and data[2] == _DIGITS
            parts.append(int(place) if large and not whole else data)
        return parts[0], parts[1:]

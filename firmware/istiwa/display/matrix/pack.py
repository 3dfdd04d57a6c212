"""Reads screen.bin, into which the build packs the fonts and layouts."""

from istiwa import asset

if False:  # types only
    from collections.abc import Generator


def load(
    width: int, height: int, layout: str = "one-time", ink: bool = False
) -> "Generator[None, None, tuple[bytes, list[bytes]]]":
    """The layout for this size and setting, and its fonts. `ink` tells a colour panel.

    A size that has no room for all the times gets its `one-time` layout.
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
        parts = []
        for place in read(int(directory[at : at + 16].split()[1])).split():
            yield  # a Pico W has to inflate each
            parts.append(read(int(place)))
        return parts[0], parts[1:]

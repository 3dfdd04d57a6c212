"""Reads screen.bin, into which the build packs the fonts and layouts as named sections."""

from istiwa import asset


def load(width: int, height: int) -> "tuple[bytes, list[bytes]]":
    """The layout for this size, and the fonts that it uses."""
    size = f"{width}x{height}"
    with open(asset("screen.bin"), "rb") as file:
        directory = file.read(int(file.read(4)))

        def read(name: str) -> bytes:
            at = directory.index(f"\n{name} ".encode())
            offset, length = directory[at : directory.find(b"\n", at + 1)].split()[1:]
            file.seek(int(offset))
            return file.read(int(length))

        return read(size), [read(name) for name in read(size + "-fonts").decode().split()]

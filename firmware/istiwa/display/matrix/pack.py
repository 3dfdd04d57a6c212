"""Reads screen.bin, into which the build packs the fonts, layouts and words as named sections."""

from istiwa import asset


def lookup(table: bytes, key: str) -> bytes:
    """The rest of the line that starts with `key` and a space."""
    start = table.index(b"\n" + key.encode() + b" ") + len(key) + 2
    return table[start : table.find(b"\n", start)]


def load(size: str, language: str) -> "tuple[bytes, list[bytes], bytes]":
    """The layout for a size such as "64x16", the fonts that it uses, and the words."""
    with open(asset("screen.bin"), "rb") as file:
        directory = file.read(int(file.read(4)))

        def section(name: str) -> bytes:
            offset, length = lookup(directory, name).split()
            file.seek(int(offset))
            return file.read(int(length))

        fonts = [section(name) for name in section(size + "-fonts").decode().split()]
        return section(size), fonts, section(language)

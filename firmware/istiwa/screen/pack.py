"""Reads screen.bin, into which the build packs the fonts, layouts and words as named sections."""

from istiwa import asset


def lookup(table: bytes, key: str) -> bytes:
    """The rest of the line that starts with `key` and a space, or nothing."""
    start = table.find(b"\n" + key.encode() + b" ") + len(key) + 2
    return table[start : table.find(b"\n", start)] if start > len(key) + 1 else b""


def load(width: int, height: int, language: str) -> "tuple[bytes, int, list[bytes], bytes]":
    """The widest layout that fits, the columns that it leaves over, its fonts, and the words."""
    with open(asset("screen.bin"), "rb") as file:
        directory = file.read(int(file.read(4)))

        def section(name: str) -> bytes:
            place = lookup(directory, name).split()
            if not place:
                return b""
            file.seek(int(place[0]))
            return file.read(int(place[1]))

        for designed_width in range(width & ~31, 0, -32):
            size = f"{designed_width}x{min(height, 32)}"
            if lookup(directory, size):
                fonts = [section(name) for name in section(size + "-fonts").decode().split()]
                return section(size), width - designed_width, fonts, section(language)
    raise ValueError("no layout fits the panel")

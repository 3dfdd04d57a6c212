"""Lets the package's modules, and the page, be read from one file that the build makes.

littlefs gives each file a block of 4 KB, and no board has one for each module of two releases.
The bundle is a count of its index's pieces, those, and the files end to end. An entry has the
CRC-32 of a path, where that file starts, and its size (0 for a folder). All are big-endian.
"""

from binascii import crc32

import vfs

from istiwa import asset, const

if False:  # types only
    from typing import Any

FOLDER = "/mpy"  # the build makes this the package's __path__
_PIECE_BYTES = const(250)


class Bundle:
    """As much of a file system as `import` uses. A file has no end: its reader must know it."""

    size = 0  # of the file last opened

    def mount(self, *args: object) -> None:
        pass

    def open(self, path: str, mode: str) -> "Any":
        key, file = crc32(path.encode()).to_bytes(4, "big"), open(asset("bundle.bin"), mode)
        for _ in range(file.read(1)[0]):
            data = file.read(_PIECE_BYTES)
            if (at := data.find(key)) >= 0:
                file.seek(int.from_bytes(data[at + 4 : at + 7], "big"))
                self.size = int.from_bytes(data[at + 7 : at + 10], "big")
                return file
        file.close()
        raise OSError(2)

    def stat(self, path: str) -> "tuple[int, ...]":
        self.open(path, "rb").close()
        return (0x8000 if self.size else 0x4000,) + (self.size,) * 9  # the mode and size are read


vfs.mount(Bundle(), FOLDER)

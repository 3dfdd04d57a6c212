"""Lets the package's modules be imported from one file, which the build makes for a Pico W.

littlefs gives each file a block of 4 KB, and its 212 blocks can't hold a file for each module.
The bundle is the length of its index, the index, and the .mpy files end to end. The index has
the CRC-32 of each path, and where that file starts; 0 for a folder. All are big-endian.
"""

from binascii import crc32

import vfs

from istiwa import asset

if False:  # types only
    from typing import Any

FOLDER = "/mpy"  # the build makes this the package's __path__
_FILE = asset("istiwa/bundle.bin")


class Bundle:
    """As much of a file system as `import` uses."""

    def mount(self, *args: object) -> None:
        with open(_FILE, "rb") as file:
            self.data = file.read(int.from_bytes(file.read(2), "big"))

    def find(self, path: str) -> int:
        at = self.data.index(crc32(path.encode()).to_bytes(4, "big"))  # any error means "not here"
        return int.from_bytes(self.data[at + 4 : at + 7], "big")

    def stat(self, path: str) -> "tuple[int, ...]":
        return (0x8000 if self.find(path) else 0x4000,) * 10  # only the mode is looked at

    def open(self, path: str, mode: str) -> "Any":
        file = open(_FILE, mode)
        file.seek(self.find(path))  # a .mpy says where it ends
        return file


vfs.mount(Bundle(), FOLDER)

"""Counts the erases of each block, by making the soak's changes to the flash on real littlefs."""

from collections import Counter
from pathlib import Path
from typing import Any

from littlefs import LittleFS, LittleFSError
from littlefs.context import UserContext

from istiwa_tools.build.slots import SLOTS
from istiwa_tools.sim.records import Event

RATED_ERASES = 100_000
_BLOCK_BYTES = 4096
# The file system's blocks, and the size of a write, in each port's stock image. Then the blocks
# that releases leave free, as few as the plan needs to be renewed; or 0, to write the releases.
PORTS = {"ESP32": (512, 32, 0), "Pico W": (212, 256, 80)}


class _Chip(UserContext):
    def __init__(self, blocks: int) -> None:
        super().__init__(blocks * _BLOCK_BYTES)
        self.erases: Counter[int] = Counter()

    def erase(self, cfg: Any, block: int) -> int:
        self.erases[block] += 1
        self.buffer[block * _BLOCK_BYTES : (block + 1) * _BLOCK_BYTES] = b"\xff" * _BLOCK_BYTES
        return 0


class Wear:
    def __init__(self, port: str, flash: Path) -> None:
        """It starts with the files that are in `flash`."""
        self.blocks, write_bytes, self._room = PORTS[port]
        chip = _Chip(self.blocks)
        self.erases, self.error = chip.erases, ""
        # As extmod/vfs_lfsx.c sets it up.
        self.volume = LittleFS(
            chip,
            block_size=_BLOCK_BYTES,
            block_count=self.blocks,
            read_size=32,
            prog_size=write_bytes,
            cache_size=4 * write_bytes,
            lookahead_size=32,
            block_cycles=100,
        )
        if self._room:
            self._write("releases", 0, (self.blocks - self._room) * (_BLOCK_BYTES - 8))
        for path in sorted(flash.rglob("*")):
            name = "/" + path.relative_to(flash).as_posix()
            if path.is_dir():
                self._change("mkdir", name)
            else:
                self._change("write", name, 0, path.stat().st_size)

    def _change(self, change: str, path: str, *arguments: Any) -> None:
        if self.error or (self._room and (path[1:] + "/").startswith(SLOTS)):
            return
        changes: dict[str, Any] = {"write": self._write, "rmdir": self.volume.remove}
        try:
            (changes.get(change) or getattr(self.volume, change))(path, *arguments)
        except (LittleFSError, OSError) as error:
            self.error = f"littlefs could not {change} {path}: {error}"

    def _write(self, path: str, first: int, size: int) -> None:
        with self.volume.open(path, "r+b" if first else "wb", buffering=0) as file:
            file.seek(first)
            file.write(bytes(size - first))

    def follow(self, event: Event) -> None:
        if event.name == "boot":  # which picks anew where the search for a free block begins
            self.volume.unmount()
            self.volume.mount()
        elif event.name == "stored":
            self._change(event["change"], *event["arguments"])

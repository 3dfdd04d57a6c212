"""The board's file system: a folder on the host, with every write counted and timed."""

import vfs

from .. import events, timeline

if False:  # types only
    from typing import Any

_WRITE_US = 50_000  # about one sector's erase, during which no callback runs
_METADATA_US = 3000
_BLOCK, _BLOCKS = 4096, 212  # a Pico W's, the smallest


class Flash:
    def __init__(self, folder: str) -> None:
        self._folder = folder
        self._host = vfs.VfsPosix()  # type: ignore[attr-defined]
        self._directory = "/"

    def _absolute(self, path: str) -> str:
        parts: list[str] = []
        for part in (path if path.startswith("/") else self._directory + "/" + path).split("/"):
            if part == "..":
                parts = parts[:-1]
            elif part not in ("", "."):
                parts.append(part)
        return "/" + "/".join(parts)

    def _on_host(self, path: str) -> str:
        return self._folder + self._absolute(path)

    def mount(self, readonly: bool, mkfs: bool) -> None:
        """The folder is always there."""

    def open(self, path: str, mode: str) -> "Any":
        if mode.strip("rbt"):
            events.emit("flash", path=self._absolute(path)[1:])
            timeline.stall(_WRITE_US)
        return self._host.open(self._on_host(path), mode)

    def rename(self, old: str, new: str) -> None:
        timeline.stall(_METADATA_US)
        self._host.rename(self._on_host(old), self._on_host(new))

    def remove(self, path: str) -> None:
        timeline.stall(_METADATA_US)
        self._host.remove(self._on_host(path))

    def mkdir(self, path: str) -> None:
        self._host.mkdir(self._on_host(path))

    def rmdir(self, path: str) -> None:
        self._host.rmdir(self._on_host(path))

    def stat(self, path: str) -> "Any":
        return self._host.stat(self._on_host(path))

    def ilistdir(self, path: str) -> "Any":
        return self._host.ilistdir(self._on_host(path))

    def chdir(self, path: str) -> None:
        self.stat(path)
        self._directory = self._absolute(path)

    def getcwd(self) -> str:
        return self._directory

    def statvfs(self, path: str) -> "tuple[int, ...]":
        return (_BLOCK, _BLOCK, _BLOCKS, _BLOCKS // 2, _BLOCKS // 2, 0, 0, 0, 0, 255)


def mount(folder: str) -> None:
    vfs.umount("/")
    vfs.mount(Flash(folder), "/")
    __import__("os").chdir("/")

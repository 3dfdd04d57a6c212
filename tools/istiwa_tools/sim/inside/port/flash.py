"""The board's file system: a folder on the host that changes only when littlefs would."""

import errno
import io

import vfs

from .. import events, timeline, world

if False:  # types only
    from collections.abc import Callable
    from typing import Any

_BLOCK_US = 50_000  # about one sector's erase, during which no callback runs
_METADATA_US = 3000
_BLOCK = 4096
_PICO_BLOCKS = {"rp2040": (352, 212), "rp2350": (768, 640)}  # without a radio, and with one
_BLOCKS = 512 if world.esp32 else _PICO_BLOCKS[world.chip][world.board["radio"]]
_INLINE_BYTES = 128 if world.esp32 else 512  # so small a file lives in its folder's own blocks
_FOLDER = 0x4000
_ENOSPC = 28

_host = vfs.VfsPosix()  # type: ignore[attr-defined]
_writing: "list[_Written]" = []
cut_power: "Callable[[], None]" = lambda: None  # noqa: E731  (`control` sets it)
traced = False  # whether each change is an event


def _blocks(size: int) -> int:
    return (size + _BLOCK - 1) // _BLOCK


def _blocks_of_file(size: int) -> int:
    """Each block after the first points at earlier ones: two, on average."""
    return _blocks(size + 8 * (_blocks(size) - 1))


def _blocks_used(folder: str = world.setup["flash"]) -> int:
    used = 2
    for name, kind, *_ in _host.ilistdir(folder):
        path = folder + "/" + name
        if kind == _FOLDER:
            used += _blocks_used(path)
        elif (size := _host.stat(path)[6]) > _INLINE_BYTES:
            used += _blocks_of_file(size)
    return used


def _blocks_free() -> int:
    """A flash that fills up has `flash_room` blocks left then, and gains what is freed later."""
    used = _blocks_used()
    if world.conditions["flash"] == "full":
        limit: int = world.kept.setdefault("flash_filled", used) + world.conditions["flash_room"]
    else:
        limit = _BLOCKS
    return max(0, limit - used - sum(file.new_blocks for file in _writing))


def _check(new_blocks: int = 0) -> None:
    if world.conditions["flash"] == "failing":
        raise OSError(errno.EIO)
    if world.conditions["flash"] != "full":
        world.kept.pop("flash_filled", None)
    if (new_blocks or world.conditions["flash"] == "full") and new_blocks > _blocks_free():
        raise OSError(_ENOSPC)


def _commit() -> None:
    """Comes before each change, all of which are atomic: the place for a power cut."""
    _check()
    timeline.stall(_METADATA_US)
    if "flash_changes_left" in world.kept:
        world.kept["flash_changes_left"] -= 1
        if world.kept["flash_changes_left"] < 0:
            del world.kept["flash_changes_left"]
            cut_power()


def _trace(change: str, *arguments: "str | int") -> None:
    if traced:
        start = len(world.setup["flash"])
        inside = [value[start:] if isinstance(value, str) else value for value in arguments]
        events.emit("stored", change=change, arguments=inside)


def _copy(source: "Any", target: "Any") -> None:
    while piece := source.read(256):
        target.write(piece)


class _Written(io.IOBase):
    """What is written goes to new blocks, which become the file's at a flush or the close."""

    def __init__(self, path: str, mode: str) -> None:
        self.path: str | None = path
        self.new_blocks = 0
        scratch = world.setup["flash"] + ".new"  # not in the heap, where a board wouldn't have it
        self._data = _host.open(scratch, "w+b")
        _host.remove(scratch)
        self._appends, self._changed, self._erred = "a" in mode, "w" in mode, False
        if "w" not in mode:
            with _host.open(path, "rb") as file:
                _copy(file, self._data)
            self._data.seek(0, 2 * self._appends)
        self._first: int | None = None  # of the bytes written since the last flush
        _writing.append(self)

    def __getattr__(self, name: str) -> "Any":
        return getattr(self._data, name)

    def __enter__(self) -> "_Written":
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def write(self, data: "Any") -> int:
        at = self._data.seek(0, 1 + self._appends)
        count = len(data.encode() if isinstance(data, str) else data)
        if not count:
            return 0
        end = max(at + count, self._data.seek(0, 2))  # all that follows a change is copied too
        self._data.seek(at)
        first = at if self._first is None else min(at, self._first)
        self._erred = True  # lfs_file_sync stores nothing after a failed write
        _check()
        while self.new_blocks < _blocks(end) - first // _BLOCK:
            _check(1)
            self.new_blocks += 1
            timeline.stall(_BLOCK_US)
        self._first, self._changed, self._erred = first, True, False
        return self._data.write(data)

    def flush(self) -> None:
        if self._changed and not self._erred and self.path:
            _commit()
            _host.remove(self.path)  # whoever has it open keeps reading the old blocks
            at = self._data.tell()
            self._data.seek(0)
            with _host.open(self.path, "w+b") as file:
                _copy(self._data, file)
                _trace("write", self.path, self._first or 0, file.tell())
                if world.conditions["flash"] == "garbling" and self._first is not None:
                    file.seek((self._first + file.tell()) // 2)
                    wrong = file.read(1)[0] ^ 1
                    file.seek(-1, 1)
                    file.write(bytes([wrong]))
            self._data.seek(at)
            self._first, self._changed, self.new_blocks = None, False, 0

    def close(self) -> None:
        if self in _writing:
            try:
                self.flush()
            finally:
                _writing.remove(self)
                self._data.close()


def _exists(path: str) -> bool:
    try:
        return bool(_host.stat(path))
    except OSError:
        return False


def _follow(old: str, new: "str | None") -> None:
    for file in _writing:
        if file.path == old:
            file.path = new


class Flash:
    def __init__(self, folder: str) -> None:
        self._folder = folder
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
        file = self._on_host(path)
        if not mode.strip("rbt"):
            return _host.open(file, mode)
        events.emit("flash", path=self._absolute(path)[1:])
        if "r" not in mode and not _exists(file):
            _commit()  # a new file is there at once, empty
            _host.open(file, "w").close()
            _trace("write", file, 0, 0)
        return _Written(file, mode)

    def rename(self, old: str, new: str) -> None:
        self.stat(old)
        _commit()
        old, new = self._on_host(old), self._on_host(new)
        _host.rename(old, new)
        _trace("rename", old, new)
        _follow(new, None)
        _follow(old, new)

    def remove(self, path: str) -> None:
        self.stat(path)
        _commit()
        _host.remove(self._on_host(path))
        _trace("remove", self._on_host(path))
        _follow(self._on_host(path), None)

    def mkdir(self, path: str) -> None:
        if not _exists(self._on_host(path)):
            _check(2)
            _commit()
        _host.mkdir(self._on_host(path))
        _trace("mkdir", self._on_host(path))

    def rmdir(self, path: str) -> None:
        self.stat(path)
        _commit()
        _host.rmdir(self._on_host(path))
        _trace("rmdir", self._on_host(path))

    def stat(self, path: str) -> "Any":
        return _host.stat(self._on_host(path))

    def ilistdir(self, path: str) -> "Any":
        return _host.ilistdir(self._on_host(path))

    def chdir(self, path: str) -> None:
        self.stat(path)
        self._directory = self._absolute(path)

    def getcwd(self) -> str:
        return self._directory

    def statvfs(self, path: str) -> "tuple[int, ...]":
        free = _blocks_free()
        return (_BLOCK, _BLOCK, _BLOCKS, free, free, 0, 0, 0, 0, 255)


def mount(folder: str) -> None:
    vfs.umount("/")
    vfs.mount(Flash(folder), "/")
    __import__("os").chdir("/")

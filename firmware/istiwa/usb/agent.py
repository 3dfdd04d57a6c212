"""The board's end of the cable. Sent as source, because a blank board has nothing to import."""

import binascii
import hashlib
import io
import json
import os
import sys
import time

import deflate
import machine

if False:  # types only
    from typing import Any

_IDLE_RESET_MS = 60_000
_WATCHDOG_CTRL_CLEAR = 0x3000
_DIRECTORY = 0x4000
_ENOSPC = 28

watchdogs: "dict[str, int]" = {}  # the host gives each Pico chip's name and registers
_idle_timer = None
_slot = ""


def stay_awake() -> None:
    """Swap the program's watchdog for a slow one.

    A clock with its own supply then starts again by itself if the cable is pulled.
    """
    global _idle_timer
    if sys.platform == "esp32":
        machine.WDT(timeout=_IDLE_RESET_MS).feed()
    elif registers := watchdogs.get(sys.implementation._machine.split()[-1][:6]):
        machine.mem32[registers + _WATCHDOG_CTRL_CLEAR] = 1 << 30  # off: it can't count to a minute
        _idle_timer = _idle_timer or machine.Timer(-1)
        _idle_timer.init(
            mode=machine.Timer.ONE_SHOT, period=_IDLE_RESET_MS, callback=lambda _: machine.reset()
        )


def reply(value: object) -> None:
    stay_awake()
    print("\x1e" + json.dumps(value))


def describe() -> "dict[str, object]":
    try:
        import network

        radio = hasattr(network, "WLAN")
    except ImportError:
        radio = False
    python: "Any" = sys.implementation
    return {
        "python": python.name,
        "version": python.version[:3],
        "model": getattr(python, "_machine", sys.platform),
        "mpy": getattr(python, "_mpy", 0),
        "radio": radio,
    }


def chip_id() -> str:
    return binascii.hexlify(machine.unique_id()).decode()


def enter_slot() -> str:
    """Imports come from the release that main.py would start. Being stopped is no crash of its."""
    global _slot
    try:
        with open("istiwa-slot", "rb") as file:
            state = file.read()
        folder = "istiwa-b" if state[:1] == b"b" else "istiwa-a"
        os.stat(folder)
        sys.path.insert(0, folder)
        _slot = folder + "/"
        if state[1:] in (b"1", b"2"):
            with open("istiwa-slot", "wb") as file:
                file.write(state[:1] + b"0")
    except OSError:
        pass
    return _slot


def go_dark() -> None:
    """A Ctrl-C in mid-boot or mid-shutdown can leave a row lit, or the buzzer on.

    This doesn't import the drivers, which may be what is broken.
    """
    with open(_slot + "board.json") as file:
        board = json.load(file)
    for part, pin, idle in (
        ("panel", "oe", "oe_active_low"),
        ("segments", "oe", "oe_active_low"),
        ("buzzer", "pin", "active_low"),
        ("relay", "pin", "active_low"),
    ):
        if pin in board.get(part, ()):
            machine.Pin(board[part][pin], machine.Pin.OUT, value=board[part][idle])


def ticks_ms() -> object:
    return time.ticks_ms()


def space() -> "tuple[int, int]":
    """The size of a block, and how many are free."""
    stats = os.statvfs("")
    return stats[0], stats[3]


def sizes(folder: str) -> "dict[str, int]":
    """The size of each entry by its name; -1 for a folder."""
    entries: Any = os.ilistdir(folder)
    # A mount point, such as the bundle's, has no size, and is no part of the flash.
    return {e[0]: -1 if e[1] == _DIRECTORY else e[3] for e in entries if len(e) == 4}


def fingerprint(path: str) -> "str | None":
    total = hashlib.sha256()
    try:
        with open(path, "rb") as file:
            while piece := file.read(1024):
                total.update(piece)
    except OSError:
        return None
    return binascii.hexlify(total.digest()[:4]).decode()


def fingerprints(paths: "list[str]") -> "list[str | None]":
    return [fingerprint(path) for path in paths]


def read(path: str, offset: int, size: int) -> str:
    with open(path, "rb") as file:
        file.seek(offset)
        return binascii.b2a_base64(file.read(size)).decode()


_file: "Any" = None


def make_folders(path: str) -> None:
    end = path.find("/")
    while end > 0:
        try:
            os.stat(path[:end])
        except OSError:
            os.mkdir(path[:end])
        end = path.find("/", end + 1)


def close() -> None:
    global _file
    if _file:
        _file.close()
    _file = None


def _create(path: str) -> None:
    global _file
    close()
    make_folders(path)
    _file = open(path, "wb")


def pour(sizes: "list[tuple[str, int]]", base64: bytes, crc: int) -> bool:
    """Writes pieces of files. One with no path goes on with the last. False if it came garbled."""
    if binascii.crc32(repr(sizes).encode(), binascii.crc32(base64)) != crc:
        return False
    pieces = deflate.DeflateIO(io.BytesIO(binascii.a2b_base64(base64)), deflate.ZLIB)
    for path, size in sizes:
        if path:
            _create(path)
        for left in range(size, 0, -1024):
            _file.write(pieces.read(min(left, 1024)))
    return True


def copy(pairs: "list[tuple[str, str]]") -> None:
    for path, source in pairs:
        _create(path)
        with open(source, "rb") as file:
            while piece := file.read(1024):
                _file.write(piece)
    close()


def blot(path: str, pages: int) -> bool:
    """Overwrites some free blocks by adding to a file. False once there are none."""
    zeros = bytes(256)
    try:
        with open(path, "ab") as file:
            for _ in range(pages):
                file.write(zeros)
    except OSError as error:
        if error.errno != _ENOSPC:
            raise
        return False
    return True


def turn_log(path: str, turns: int) -> None:
    """Commits to the file's folder until littlefs has rewritten both blocks of its log."""
    for _ in range(turns):
        with open(path, "wb") as file:
            file.write(bytes(64))


def rename(old: str, new: str) -> None:
    os.rename(old, new)


def remove(*paths: str) -> None:
    for path in paths:
        os.remove(path)  # on littlefs, an empty folder too

"""The board's end of the cable. Sent as source, because a blank board has nothing to import."""

import binascii
import hashlib
import json
import os
import sys
import time

import machine

if False:  # types only
    from typing import Any

_IDLE_RESET_MS = 60_000
_WATCHDOG_CTRL_CLEAR = 0x3000
_DIRECTORY = 0x4000

watchdogs: "dict[str, int]" = {}  # the host gives each Pico chip's name and registers
_idle_timer = None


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


def go_dark() -> None:
    """A Ctrl-C in mid-boot or mid-shutdown can leave a row lit, or the buzzer on.

    This doesn't import the drivers, which may be what is broken.
    """
    with open("board.json") as file:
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


def create(path: str) -> None:
    global _file
    _file = open(path, "wb")


def write(base64: bytes) -> None:
    _file.write(binascii.a2b_base64(base64))


def close() -> None:
    _file.close()


def rename(old: str, new: str) -> None:
    os.rename(old, new)


def remove(path: str) -> None:
    os.remove(path)


def run_file(path: str) -> None:
    with open(path) as file:
        exec(file.read(), {"__name__": "agent"})

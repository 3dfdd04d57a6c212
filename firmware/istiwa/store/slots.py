"""The two folders that each hold a release, and the file that tells main.py which to start.

The file has the slot's letter, and then: nothing, once its release has run well; while it is on
trial, how often it has started, power cuts aside; or `!` if the other slot failed its trial.
A slot holds a release only while it has a manifest, which is removed first and written last.
"""

import os

from istiwa import asset, const
from istiwa.store.files import read

if False:  # types only
    from collections.abc import Generator

    from istiwa.store.log import Log

KEY = const("istiwa-key")  # the public one, which an update must be signed for
_FILE = const("istiwa-slot")
_MANIFEST = const("manifest.json")
_ENOENT = const(2)
_FOLDER = const(0x4000)
_BLOCK_BYTES = const(4096)
_INLINE_BYTES = const(512)  # a smaller file may have no block of its own


def state() -> "tuple[bytes, bytes, bytes]":
    """This slot's letter, the other's, and the file."""
    name = asset("").encode()[-2:-1]
    return name, b"b" if name == b"a" else b"a", (read(_FILE) or name)[:2]


def write(data: bytes) -> None:
    with open(_FILE, "wb") as file:  # littlefs keeps the old content until the close
        file.write(data)


def path(name: str) -> str:
    """In the other slot."""
    return "istiwa-%s/%s" % (state()[1].decode(), name)


def version() -> str:
    """Of the other slot's release, if it has one."""
    try:
        with open(path(_MANIFEST), "rb") as file:
            return file.read(64).partition(b'"version":"')[2].split(b'"')[0].decode()
    except (OSError, ValueError):
        return ""


def forget() -> None:
    try:
        os.remove(path(_MANIFEST))
    except OSError as error:
        if error.errno != _ENOENT:
            raise


def walk(folder: str, remove: bool = False) -> "Generator[None, None, int]":
    """The least that a file, or a folder with all in it, takes of the flash, in blocks."""
    yield
    try:
        values = os.stat(folder)
    except OSError:
        return 0
    count = -(-values[6] // _BLOCK_BYTES) * (values[6] > _INLINE_BYTES)
    if values[0] & _FOLDER:
        count = 2
        for name in os.listdir(folder):
            count += yield from walk(folder + "/" + name, remove)
    if remove:
        (os.rmdir if values[0] & _FOLDER else os.remove)(folder)
    return count


def erase() -> "Generator[None, None, int]":
    """The other slot. Gives the blocks that this frees."""
    forget()
    return (yield from walk(path("")[:-1], True))


def report() -> str:
    name, _, data = state()
    at = 3 if data[:1] != name else 2 if data[1:] == b"!" else len(data) - 1
    return "settled on_trial went_back restarting".split()[at]


async def run(log: "Log", done: bool) -> bool:
    """As a job, ends this release's trial. False if the takmir has gone back meanwhile, or if
    there is no release to go back to.
    """
    name, other, data = state()
    if data[:1] != name:
        return False
    found = bool(version())
    write(other + b"!" if found and not done else name)
    log.add("update", "proved" if done else "failed")
    return found

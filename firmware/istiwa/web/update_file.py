"""A job: reads an update file as it arrives. docs/updates.md has its format.

Its head is signed, and names the hash of the first file's entry, which names the next one's. So
each file is checked as it ends, with no list in RAM. The same file must come twice: only when all
of it has passed once is the spare slot given up for it.
"""

import asyncio
import hashlib
import os
import sys

from istiwa import VERSION, BadInput, asset, const, jobs
from istiwa.store import slots

if False:  # types only
    from typing import Any

    from istiwa.web.service import Request, Service

_MAGIC = const(b"ISTIWA\0\1")
_ENTRY_BYTES = const(160)
_PIECE_BYTES = const(256)
_SPARE_BLOCKS = const(2)
_LETTERS = const(b"abcdefghijklmnopqrstuvwxyz0123456789_-./")
_CAUSES = const(
    b"\nfile this is no Istiwa update"
    b"\nshort the file is cut off"
    b"\ndamaged the file is damaged"
    b"\nkey the file is signed with another key than this clock's"
    b"\nboard the file is for another board, or other wiring"
    b"\nbytecode this clock's MicroPython can't run the file's code"
    b"\nolder the file is older than this clock's release"
    b"\nflash the clock has too little flash for it"
    b"\npath the file names a path outside its slot"
    b"\nunchecked send the file to update/check first"
    b"\nwritten the flash did not keep the file\n"
)


def _check(passed: object, cause: bytes) -> None:
    if not passed:
        text = _CAUSES.partition(b"\n%s " % cause)[2].split(b"\n")[0]
        raise BadInput(text.decode(), "update_" + cause.decode())


async def _head(request: "Request", read: "Any") -> bytes:
    with open(slots.KEY, "rb") as file:
        key = file.read()
    _check(await read(request, 8) == _MAGIC, b"file")
    name, signature = await read(request, 8), await read(request, 256)
    head = await read(request, _ENTRY_BYTES)
    _check(len(head) == _ENTRY_BYTES, b"short")
    _check(name == key[:8], b"key")
    _check(await jobs.run("web.signature", key, signature, head), b"damaged")
    size, count, version, wiring, code = head[32:].split()[:5]  # a later release may add more
    size = int(size) - len(request.data) - request.size
    _check(not size, b"short" if size > 0 else b"damaged")
    with open(asset("manifest.json"), "rb") as file:
        _check(b'"wiring":"%s"' % wiring in file.read(128), b"board")
    _check(b",%d," % (sys.implementation._mpy & 0x3FFF) in code, b"bytecode")  # type: ignore[attr-defined]
    values = [list(map(int, text.split("."))) for text in (VERSION, version.decode())]
    _check(values[0] <= values[1], b"older")
    # The draft of a plan must fit too, once the copy of the settings has lent its room.
    size = await jobs.paced(slots.walk("plan.bin")) - await jobs.paced(slots.walk("settings.bak"))
    count = int(count) + max(size, 0) + _SPARE_BLOCKS
    count -= await jobs.paced(slots.walk(slots.path("")[:-1]))
    _check(count <= os.statvfs("")[3], b"flash")
    return head[:32]


async def _file(request: "Request", read: "Any", digest: bytes, write: bool) -> bytes:
    """Gives the next entry's hash."""
    head = await read(request, _ENTRY_BYTES)
    _check(len(head) == _ENTRY_BYTES, b"short")
    size, name = int.from_bytes(head[32:36], "big"), head[36:].rstrip()
    _check(size <= len(request.data) + request.size, b"damaged")
    inside = not name.lower().strip(_LETTERS) and b".." not in name and b"//" not in b"/%s/" % name
    total, file = hashlib.sha256(head), None
    if write:
        _check(inside, b"path")
        name = slots.path(name.decode())
        for at, value in enumerate(name.encode()):
            if value == 47:
                try:
                    os.mkdir(name[:at])
                except OSError:
                    pass  # it is there; or the next line fails too
        file = open(name, "wb")
    try:
        for at in range(size, 0, -_PIECE_BYTES):
            data = await read(request, min(at, _PIECE_BYTES))
            _check(data, b"short")
            total.update(data)
            if file:
                file.write(data)
    finally:
        if file:
            file.close()
    _check(total.digest() == digest, b"damaged")
    _check(inside, b"path")
    if write:
        total = hashlib.sha256(head)
        with open(name, "rb") as file:
            while data := file.read(_PIECE_BYTES):
                total.update(data)
                await asyncio.sleep_ms(0)
        _check(total.digest() == digest, b"written")
    return head[:32]


async def run(web: "Service", request: "Request", read: "Any", write: bool) -> None:
    digest = first = await _head(request, read)
    if write:
        _check(first == web.checked, b"unchecked")
        await jobs.paced(slots.erase())
    try:
        while any(digest):
            digest = await _file(request, read, digest, write)
    except BaseException:
        if write:
            await jobs.paced(slots.erase())
        raise
    web.checked = first

"""Istiwa is being updated: this is main.py until the new files are in place.

It may be cut off anywhere and run again. The pack is a line of JSON, then the files, deflated.
"""

import json
import os

import deflate
import machine

PACK = "~istiwa.pack"
NEXT_MAIN = "~main.py"


def exists(path: str) -> bool:
    try:
        os.stat(path)
    except OSError:
        return False
    return True


def make_room_for(path: str) -> None:
    end = path.find("/")
    while end > 0:
        if not exists(path[:end]):
            os.mkdir(path[:end])
        end = path.find("/", end + 1)
    if exists(path):
        os.remove(path)  # overwriting would hold both copies for a moment


def unpack() -> None:
    with open(PACK, "rb") as pack:
        plan = json.loads(pack.readline())
        for path in plan["remove"]:
            if exists(path):
                os.remove(path)  # on littlefs, an empty folder too
        contents = deflate.DeflateIO(pack, deflate.ZLIB)
        for path, size in plan["write"]:
            make_room_for(path)
            with open(path, "wb") as file:
                for left in range(size, 0, -1024):
                    file.write(contents.read(min(left, 1024)))


if exists(PACK):
    unpack()
    os.remove(PACK)
os.rename(NEXT_MAIN, "main.py")
if __name__ == "__main__":
    machine.reset()

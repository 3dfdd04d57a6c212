"""Runs on MicroPython: saves on real littlefs, with the power cut at each write in turn."""

import json
import os

import vfs

from istiwa import settings
from istiwa.store.files import State
from istiwa.store.log import Log
from istiwa.store.log_text import read_log

BLOCK = 4096
BLOCKS = 24


class Flash:
    """Where the power goes, a write or an erase stops half done and nothing follows it."""

    def __init__(self, image, steps_left=-1, torn=False):
        self.image, self.steps_left, self.torn, self.dead = (
            bytearray(image),
            steps_left,
            torn,
            False,
        )

    def readblocks(self, block, buffer, offset=0):
        start = block * BLOCK + offset
        buffer[:] = memoryview(self.image)[start : start + len(buffer)]

    def write(self, start, data):
        if self.dead:
            return -5
        self.dead = self.steps_left == 0
        self.steps_left -= 1
        if self.dead:
            data = data[: len(data) // 2 if self.torn else 0]
        self.image[start : start + len(data)] = data
        return -5 if self.dead else 0

    def writeblocks(self, block, buffer, offset=0):
        return self.write(block * BLOCK + offset, buffer)

    def ioctl(self, operation, block):
        if operation == 6:
            return self.write(block * BLOCK, b"\xff" * BLOCK)
        return {4: BLOCKS, 5: BLOCK}.get(operation, 0)


def on(flash, action):
    vfs.mount(vfs.VfsLfs2(flash, progsize=256), "/flash")
    os.chdir("/flash")
    try:
        return action()
    except OSError:
        assert flash.dead
    finally:
        vfs.umount("/flash")


def mosque(name, latitude):
    notices = [{"text": name * 20} for _ in range(10)]
    changes = {"latitude": latitude, "longitude": 107, "announcements": notices}
    return settings.updated(settings.defaults(), changes)


def write(mosque, mark):
    settings.save(mosque)
    state, log = State(), Log()
    state.values["mark"] = mark
    state.save()
    log.pending.append(mark)
    log.flush()


def read():
    found, notice = settings.load()
    which = "old" if found == OLD else "new" if found == NEW else "neither"
    return " ".join([which, State().values["mark"], "+".join(read_log()), notice]).strip()


def main():
    flash = Flash(b"\xff" * BLOCK * BLOCKS)
    vfs.VfsLfs2.mkfs(flash, progsize=256)
    outcomes = {}
    for _ in range(8):  # each round meets littlefs's metadata at another fullness
        on(flash, lambda: [os.remove(name) for name in os.listdir() if name.startswith("log")])
        on(flash, lambda: write(OLD, "old"))
        for torn in (False, True):
            for step in range(1000):
                cut = Flash(flash.image, step, torn)
                on(cut, lambda: write(NEW, "new"))
                # The boot that mends the copy is cut too.
                mending = Flash(cut.image, step % 7, torn)
                on(mending, settings.load)
                outcome = on(Flash(mending.image), read)
                outcomes[outcome] = outcomes.get(outcome, 0) + 1
                if not cut.dead:
                    break
    print(json.dumps(outcomes))


OLD, NEW = mosque("Bandung ", -6.9), mosque("Jakarta ", -6.2)
main()

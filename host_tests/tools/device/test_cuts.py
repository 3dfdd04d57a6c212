"""Cuts the power at every erase and write of an update, on real littlefs."""

import json
import random

import pytest

from istiwa_tools.build.tree import MANIFEST, fingerprint
from istiwa_tools.device.install import install
from istiwa_tools.device.link import CableError, stopped_board
from support.serial_board import files_in, image_of

# Boots each state that the flash passed through, and prints what it finds there afterwards.
REPLAY = """
import hashlib, json, os, sys, vfs

class Reset(BaseException):
    pass

class machine:
    def reset():
        raise Reset

class Flash:
    def __init__(self, data, writes_left):
        self.data, self.left = data, writes_left
    def readblocks(self, block, buffer, offset=0):
        at = block * 4096 + offset
        buffer[:] = memoryview(self.data)[at : at + len(buffer)]
    def writeblocks(self, block, buffer, offset=0):
        if self.left == 0:
            return -5
        self.left -= 1
        at = block * 4096 + offset
        self.data[at : at + len(buffer)] = buffer
    def ioctl(self, operation, block):
        if operation == 6:
            return self.writeblocks(block, b"\\xff" * 4096) or 0
        return {4: len(self.data) // 4096, 5: 4096}.get(operation, 0)

def listing(folder):
    found = {}
    for name, kind, _, _ in list(os.ilistdir(folder)):
        if kind == 0x4000:
            found.update(listing(folder + name + "/"))
        elif not name.startswith("~"):
            with open(folder + name, "rb") as file:
                found[folder + name] = hashlib.sha256(file.read()).digest()[:4].hex()
    return found

def boot(data, writes_left=-1):
    vfs.umount("/")
    vfs.mount(vfs.VfsLfs2(Flash(data, writes_left), progsize=256), "/")
    os.chdir("/")
    scope = {"__name__": "__main__", "print": lambda *_, **__: None}
    try:
        with open("main.py") as file:
            exec(file.read(), scope)
    except Reset:
        return boot(data)
    except OSError:
        if writes_left < 0:
            raise
        return boot(data)
    return scope["version"], listing("")

flash, journal = bytearray(open("before", "rb").read()), open("journal", "rb").read()
sys.modules["machine"] = machine
at = cuts = 0
while at < len(journal):
    offset, size = [int.from_bytes(journal[i : i + 4], "little") for i in (at, at + 4)]
    for done in (size // 2, size):
        flash[offset : offset + done] = journal[at + 8 : at + 8 + done]
        cuts += 1
        # Every other recovery is itself cut short.
        print(json.dumps(boot(bytearray(flash), cuts % 41 if cuts % 4 < 2 else -1)))
    at += 8 + size
"""


def small_tree(version, sizes):
    files = {name: random.Random(f"{name}{size}").randbytes(size) for name, size in sizes.items()}
    files["main.py"] = f"version = {version!r}".encode()
    listed = {name: fingerprint(content) for name, content in files.items()}
    return files | {MANIFEST: json.dumps({"files": listed}).encode()}


OLD = small_tree(
    "old", {"istiwa/same.mpy": 900, "istiwa/app.mpy": 1500, "istiwa/gone/a.mpy": 99, "a.bin": 700}
)
NEW = small_tree(
    "new", {"istiwa/same.mpy": 900, "istiwa/app.mpy": 4500, "istiwa/new/b.mpy": 80, "b.bin": 600}
)
MOSQUE = {"settings.json": b"{the mosque's}", "state.json": b"{what it learned}"}
# Enough small files to spread the root over several of littlefs's metadata blocks
CROWD = {f"{letter}-note.txt": letter.encode() * 450 for letter in "achjklmnpstz"}
THEIRS = {"main.py": b"version = 'old'", "boot.py": b"pass", "b.bin": b"their own"}
THEIRS_ASIDE = {f"before-istiwa/{name}": content for name, content in THEIRS.items()}


def install_on(board, files):
    with stopped_board(board.port) as link:
        return install(link, files)


@pytest.mark.parametrize(
    ("before", "after"),
    [(OLD | MOSQUE, NEW | MOSQUE), (THEIRS | CROWD, NEW | THEIRS_ASIDE | CROWD)],
    ids=["update", "over another program"],
)
def test_every_cut_boots_the_old_or_the_new_whole(plug, micropython, tmp_path, before, after):
    image = image_of(before, blocks=96)
    board = plug("pico-p10", image)
    install_on(board, NEW)
    assert board.files == after
    (tmp_path / "before").write_bytes(image)
    (tmp_path / "journal").write_bytes(board.journal)

    boots = [json.loads(line) for line in micropython(REPLAY, cwd=tmp_path).splitlines()]
    versions = [version for version, _ in boots]
    assert versions == sorted(versions, reverse=True)  # old, and from one point on new
    assert min(versions.count("old"), versions.count("new")) > 25
    for version, found in boots:
        expected = before if version == "old" else after
        assert found == {name: fingerprint(content) for name, content in expected.items()}


@pytest.mark.parametrize("step", [b"reply(rename(", b"reply(run_file("])
def test_a_later_deploy_takes_over_from_a_cut_one(plug, step):
    board = plug("pico-p10", image_of(OLD | MOSQUE, blocks=80))
    board.unplug_when = lambda received: step in received
    with pytest.raises(CableError):
        install_on(board, NEW)
    board.unplug_when = lambda received: False
    install_on(board, OLD)
    assert board.files == OLD | MOSQUE


def test_a_pack_that_cannot_be_unpacked_does_not_block_the_next_deploy(plug):
    board = plug("pico-p10", image_of(OLD | MOSQUE, blocks=80))
    board.unplug_when = lambda received: b"reply(run_file(" in received
    with pytest.raises(CableError):
        install_on(board, NEW)
    damaged = files_in(board.image)["~istiwa.pack"][:-3000]
    board = plug("pico-p10", image_of({"~istiwa.pack": damaged}, 80, base=board.image))
    board.run(1)
    install_on(board, NEW)
    assert board.files == NEW | MOSQUE

"""Cuts the power at every erase and write of an update, on real littlefs."""

import itertools
import json
import random

import pytest

from istiwa_tools import paths
from istiwa_tools.build.tree import MANIFEST, fingerprint, manifest_in
from istiwa_tools.device.install import install
from istiwa_tools.device.link import CableError, stopped_board
from support.serial_board import image_of

# Boots each state that the flash passed through, and prints what it finds there afterwards.
REPLAY = """
import hashlib, json, os, sys, vfs

class machine:
    PWRON_RESET = 1
    def reset_cause():
        return 1
    def WDT(timeout):
        pass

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
    sys.path[:] = [""]
    sys.modules.pop("istiwa", None)
    sys.modules.pop("istiwa.booting", None)
    scope = {}
    with open("main.py") as file:
        exec(file.read(), scope)
    if writes_left >= 0:
        return boot(data)
    booting = sys.modules.get("istiwa.booting")
    return booting.version if booting else scope["version"], sys.path[0], listing("")

flash, journal = bytearray(open("before", "rb").read()), open("journal", "rb").read()
sys.modules["machine"] = machine
at = cuts = 0
while at < len(journal):
    offset, size = [int.from_bytes(journal[i : i + 4], "little") for i in (at, at + 4)]
    for done in (size // 2, size):
        flash[offset : offset + done] = journal[at + 8 : at + 8 + done]
        cuts += 1
        # Every other start is itself cut short.
        print(json.dumps(boot(bytearray(flash), 0 if cuts % 4 < 2 else -1)))
    at += 8 + size
"""


def release(version, sizes):
    files = {name: random.Random(f"{name}{size}").randbytes(size) for name, size in sizes.items()}
    files["istiwa/booting.py"] = f"version = {version!r}".encode()
    listed = {name: fingerprint(content) for name, content in files.items()}
    manifest = {"version": version, "wiring": "0", "files": listed}
    return files | {MANIFEST: json.dumps(manifest).encode()}


def under(folder, files):
    return {folder + name: content for name, content in files.items()}


OLD = release("old", {"istiwa/same.mpy": 900, "istiwa/gone/a.mpy": 99, "a.bin": 700})
NEW = release("new", {"istiwa/same.mpy": 900, "istiwa/new/b.mpy": 80, "b.bin": 4600})
OTHER = release("other", {"istiwa/gone/a.mpy": 1200})
MOSQUE = {"settings.json": b"{the mosque's}", "state.json": b"{what it learned}"}
SLOTS = under("istiwa-a/", OLD) | under("istiwa-b/", OTHER) | {"main.py": paths.MAIN.read_bytes()}
BEFORE_SLOTS = release("old", {"istiwa/app.mpy": 1500, "a.bin": 700, "main.py": 0})
BEFORE_SLOTS["main.py"] = b"version = 'old'"
BEFORE_SLOTS[manifest_in("")] = BEFORE_SLOTS.pop(MANIFEST).replace(
    fingerprint(b"").encode(), fingerprint(BEFORE_SLOTS["main.py"]).encode()
)
# Enough small files to spread the root over several of littlefs's metadata blocks
CROWD = {f"{letter}-note.txt": letter.encode() * 450 for letter in "achjklmnpstz"}


def install_on(board, files):
    with stopped_board(board.port) as link:
        result = install(link, files)
    board.settle()  # or its restart might not yet have counted the trial's first start
    return result


@pytest.mark.parametrize(
    ("before", "slot", "order"),
    [
        (SLOTS | {"istiwa-slot": b"a"}, "istiwa-b/", ["old", "new"]),
        (SLOTS | {"istiwa-slot": b"b1"}, "istiwa-b/", ["other", "old", "new"]),
        (BEFORE_SLOTS, "istiwa-a/", ["old", "new"]),
    ],
    ids=["update", "over a release on trial", "from before the slots"],
)
def test_every_cut_starts_one_release_whole(plug, micropython, tmp_path, before, slot, order):
    image = image_of(before | MOSQUE | CROWD, blocks=128)
    board = plug("pico-p10", image)
    install_on(board, NEW)
    kept = under("istiwa-a/", OLD) if slot == "istiwa-b/" else {}
    loader = {"main.py": SLOTS["main.py"], "istiwa-slot": b"b1" if kept else b"a"}
    assert board.files == under(slot, NEW) | kept | loader | MOSQUE | CROWD
    (tmp_path / "before").write_bytes(image)
    (tmp_path / "journal").write_bytes(board.journal)

    boots = [json.loads(line) for line in micropython(REPLAY, cwd=tmp_path).splitlines()]
    assert len(boots) > 50
    assert [version for version, _ in itertools.groupby(boot[0] for boot in boots)] == order
    for version, folder, found in boots:
        files = {"old": OLD, "new": NEW, "other": OTHER}[version]
        expected = (under(folder + "/", files) if folder else BEFORE_SLOTS) | MOSQUE | CROWD
        assert found.items() >= {name: fingerprint(data) for name, data in expected.items()}.items()


@pytest.mark.parametrize("step", [b"reply(copy(", b"reply(rename(", b"reply(remove(*('a.bin"])
def test_a_later_deploy_takes_over_from_a_cut_one(plug, step):
    before = SLOTS | {"istiwa-slot": b"a"} if b"copy" in step else BEFORE_SLOTS
    board = plug("pico-p10", image_of(before | MOSQUE, blocks=96))
    board.unplug_when = lambda received: step in received
    with pytest.raises(CableError):
        install_on(board, NEW)
    board.unplug_when = lambda received: False
    install_on(board, NEW)
    files = board.files
    assert (
        files.items()
        >= (under(f"istiwa-{files['istiwa-slot'][:1].decode()}/", NEW) | MOSQUE).items()
    )
    assert {name for name in files if not name.startswith("istiwa-")} == {"main.py", *MOSQUE}

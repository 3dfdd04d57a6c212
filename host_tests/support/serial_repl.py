"""Runs on MicroPython inside the simulator: a board's boot sequence, littlefs and raw REPL.

It follows shared/runtime/pyexec.c and the ports' main.c. serial_board.py is the other end.
"""

import builtins
import io
import json
import os
import sys

import machine
import vfs

events, timeline = sys.modules["inside.events"], sys.modules["inside.timeline"]
timers = sys.modules["inside.port.timers"]
BLOCK = 4096
WINDOW = 1024  # a board's is 128, which only takes more round trips

with open("rig.json") as file:
    rig = json.load(file)
# These two are the flash chip itself, so they lie outside the simulated file system's rules.
host, folder = vfs.VfsPosix(), sys.modules["inside.world"].setup["flash"]
image, journal = host.open(folder + "/flash.img", "r+b"), host.open(folder + "/journal", "ab")
typed = bytearray()
state = "booting"  # then "idle", "command" or "main"


class Flash:
    def readblocks(self, block, buffer, offset=0):
        image.seek(block * BLOCK + offset)
        image.readinto(buffer)

    def writeblocks(self, block, buffer, offset=0):
        at = block * BLOCK + offset
        journal.write(at.to_bytes(4, "little") + len(buffer).to_bytes(4, "little") + buffer)
        image.seek(at)
        image.write(buffer)

    def ioctl(self, operation, block):
        if operation == 6:
            self.writeblocks(block, b"\xff" * BLOCK)
        return {4: rig["blocks"], 5: BLOCK}.get(operation, 0)


class Implementation:
    name = "micropython"
    version = tuple(rig["version"])
    _machine = rig["model"]
    _mpy = rig["mpy"] or sys.implementation._mpy


class Sys:
    platform = rig["platform"]
    implementation = Implementation
    path = sys.path


def send(data):
    events.emit("serial", data=(data.encode() if isinstance(data, str) else data).hex())


def serial_print(*values, plain_print=events._print, **options):
    text = io.StringIO()
    plain_print(*values, file=options.get("file", text), end=options.get("end", "\n"))
    send(text.getvalue().replace("\n", "\r\n"))


def board_import(name, scope=None, *rest, plain_import=builtins.__import__):
    return Sys if name == "sys" and scope is repl_scope else plain_import(name, scope, *rest)


def interrupt():
    if state != "idle":
        raise KeyboardInterrupt


def receive(data):
    if 3 in data and state != "idle":
        if rig["deaf_ctrl_c"]:  # it lands in a timer's callback, which swallows it
            rig["deaf_ctrl_c"] -= 1
        else:
            timeline.after(0, interrupt)
        typed[:] = data[data.rfind(b"\x03") + 1 :]
    else:
        typed.extend(data)


def next_byte():
    global state
    state = "idle"
    while not typed:
        timeline.spend(1000, True)
    byte = typed[0]
    typed[:1] = b""
    return byte


def execute(source, name, as_state):
    """The traceback, if any."""
    global state
    try:
        state = as_state
        exec(compile(source, name, "exec"), repl_scope)
    except BaseException as error:
        return events.describe(error).replace("\n", "\r\n")
    finally:
        state = "idle"
    return ""


def run_if_there(name):
    if name in os.listdir():
        with open(name) as file:
            send(execute(file.read(), name, "main"))


def soft_reset(raw):
    send("MPY: soft reboot\r\n")
    events.emit("soft_reset", raw=raw, watchdog_ms=timers._watchdog_us // 1000)
    machine.reset()


def raw_paste():
    send(b"R\x01" + WINDOW.to_bytes(2, "little") + b"\x01")
    source = bytearray()
    while (byte := next_byte()) not in (3, 4):
        source.append(byte)
        if len(source) % WINDOW == 0:
            send(b"\x01")
    send(b"\x04")
    return source if byte == 4 else b"raise KeyboardInterrupt"


def raw_repl():
    send("raw REPL; CTRL-B to exit\r\n>")
    line = bytearray()
    while (byte := next_byte()) != 2:
        if byte == 1 and line != b"\x05A":
            send("raw REPL; CTRL-B to exit\r\n>")
        elif byte in (1, 4):
            if byte == 1:
                line = raw_paste()
            else:
                send("OK")
            if not line:
                send("\r\n")
                soft_reset(True)
            error = execute(bytes(line).decode(), "<stdin>", "command")
            send("\x04" + error + "\x04>")
        elif byte != 3:
            line.append(byte)
            continue
        line = bytearray()


def friendly_repl():
    send(f"\r\nMicroPython v1.29.0; {rig['model']}\r\n>>> ")
    while (byte := next_byte()) != 1:
        if byte == 4:
            soft_reset(False)
        if byte in (3, 13):
            send("\r\n>>> ")
    send("\r\n")


repl_scope = {"__name__": "__main__"}
del sys.path[0]  # the slot, which the simulator gives to scripts
sys.modules["inside.port.flash"].Flash.umount = lambda _: None  # littlefs takes its place
vfs.umount("/")
vfs.mount(vfs.VfsLfs2(Flash(), progsize=256), "/")
os.chdir("/")
machine.unique_id = lambda: bytes.fromhex(rig["chip_id"])
builtins.print, builtins.__import__ = serial_print, board_import
if rig["watchdog_ms"]:  # it outlives a soft reset
    machine.WDT(timeout=rig["watchdog_ms"])
run_if_there("boot.py")
if not rig["raw"]:
    run_if_there("main.py")
    friendly_repl()
while True:
    raw_repl()
    friendly_repl()

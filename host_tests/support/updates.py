"""Update files for a simulated clock, whole or with faults planted in their code."""

import functools
import json
import zlib

from istiwa import VERSION
from istiwa_tools.build import bundle, signing
from istiwa_tools.build.slots import KEY
from istiwa_tools.build.tree import (
    MANIFEST,
    assets_of,
    compile_module,
    compiled_modules,
    hook_of,
    packed,
    sources,
    wiring_of,
)
from istiwa_tools.sim.interpreter import architecture
from support.phone import with_password

NEWER = "9.1.0"
private_key = functools.cache(signing.private_key)


def keyed(key_file):
    return with_password() | {KEY: signing.public_key(key_file)}


@functools.cache
def _built(board_json, machine):
    board = json.loads(board_json)
    modules = compiled_modules(board, machine)
    return modules | assets_of(board, modules)


def edited_release(board, edits, machine=None):
    """`edits` maps a module's path to the text to replace in it, and its replacement."""
    machine = machine or architecture()
    files = dict(_built(json.dumps(board), machine))
    for path, (old, new) in edits.items():
        source = sources()[path] + hook_of(board) * (path == "istiwa/__init__.py")
        assert old.encode() in source
        source = source.replace(old.encode(), new.encode())
        files[path[:-2] + "mpy"] = compile_module(path, source, machine, False)
    return packed(board, files)


def newer_release(board, edits=(), machine=None):
    files = edited_release(board, {"istiwa/__init__.py": (VERSION, NEWER)} | dict(edits), machine)
    return files | {MANIFEST: files[MANIFEST].replace(VERSION.encode(), NEWER.encode(), 1)}


def lose_module(sim, name):
    """As if the flash had: it is in the bundle's index no more."""
    path = sim.flash / "istiwa-a" / bundle.PATH
    key = zlib.crc32(f"/{name}.mpy".encode()).to_bytes(4)
    path.write_bytes(path.read_bytes().replace(key, bytes(4), 1))


def signed(board, key_file, files=None, machine=None, version=NEWER):
    machine = machine or architecture()
    files = files or newer_release(board, machine=machine)
    return signing.update_file(files, wiring_of(board), machine, private_key(key_file), version)


def upload(phone, step, data):
    return phone.post("update/" + step, data, Content_Type="application/octet-stream")

"""Signed update files for a simulated clock."""

import functools
import zlib

from istiwa_tools.build import bundle, signing
from istiwa_tools.build.slots import KEY
from istiwa_tools.build.tree import wiring_of
from istiwa_tools.sim.interpreter import architecture
from istiwa_tools.sim.releases import NEWER, newer_release
from support.phone import with_password

private_key = functools.cache(signing.private_key)


def keyed(key_file):
    return with_password() | {KEY: signing.public_key(key_file)}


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

"""Istiwa's loader, which no update replaces. store/slots.py explains what it reads."""

import gc
import sys

import machine

gc.threshold(4096)  # or what stays in RAM would be strewn among the garbage of loading it


def find(value: int) -> bytes:
    """That slot's letter, if it holds a release."""
    try:
        open("istiwa-%c/manifest.json" % value).close()
    except OSError:
        return b""
    return b"%c" % value


def write(data: bytes) -> bool:
    try:
        with open("istiwa-slot", "wb") as file:
            file.write(data)
    except OSError:
        return False
    return True


try:
    with open("istiwa-slot", "rb") as file:
        data = file.read(2)
except OSError:
    data = b""
state = data if data and data[:1] in b"ab" else b"a0"
other = find(state[0] ^ 3)  # which turns a and b into each other
if other and not find(state[0]):
    state, other = other, b""
if state[1:].isdigit():
    machine.WDT(timeout=8000)  # a release on trial can't be trusted to start it
    if state[1] == 48 or machine.reset_cause() != machine.PWRON_RESET:
        state = b"%c%c" % (state[0], state[1] + 1)
    if state[1] > 50:
        state = other + b"!" if other else state[:1]
if state != data and not write(state) and other:
    state = other + b"!"  # its crashes can't be counted
sys.path.insert(0, "istiwa-%c" % state[0])
file = find = None  # type: ignore[assignment]  # or they would stay in RAM

try:
    import istiwa.booting  # noqa: F401
except Exception as error:
    # It once ran well, so the flash has damaged it.
    if len(state) == 1 and other and write(other + b"!"):
        sys.print_exception(error)
        machine.reset()
    raise

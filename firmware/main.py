"""Istiwa's loader, which no update replaces. store/slots.py explains what it reads."""

import gc
import sys

import machine

gc.threshold(4096)  # or what stays in RAM would be strewn among the garbage of loading it

try:
    with open("istiwa-slot", "rb") as file:
        state = file.read(2)
except OSError:
    state = b""
if not state or state[:1] not in b"ab":
    state = b"a0"
if state[1:].isdigit():
    machine.WDT(timeout=8000)  # a release on trial can't be trusted to start it
    if state[1] == 48 or machine.reset_cause() != machine.PWRON_RESET:
        other = b"b!" if state[0] == 97 else b"a!"
        state = b"%c%c" % (state[0], state[1] + 1) if state[1] < 50 else other
        try:
            with open("istiwa-slot", "wb") as file:
                file.write(state)
        except OSError:
            state = other  # its crashes can't be counted
sys.path.insert(0, "istiwa-%c" % state[0])
del state

import istiwa.booting  # noqa: E402, F401

"""Makes the interpreter look like the board's to all that is imported afterwards."""

import builtins
import gc
import os
import random
import sys

import uctypes

from .. import events, world
from . import event_loop, flash, machine, select, time

if False:  # types only
    from typing import Any

# What the host's build has and the board's lacks, or what would step outside the simulation.
_ABSENT = ("_thread", "ffi", "termios", "ssl", "tls", "network", "socket", "esp32", "rp2")


class _Module:
    def __init__(self, original: "Any", **changes: "Any") -> None:
        for name in dir(original):
            if not name.startswith("_") and name not in ("system", "getenv", "putenv"):
                setattr(self, name, changes.get(name, getattr(original, name)))


def install() -> None:
    modules: dict[str, Any] = {"machine": machine, "select": select, "time": time}
    modules["os"] = _Module(os, urandom=world.Dice(3).noise)
    # The simulator shares this heap, so a board's pace of collections would only slow it down.
    modules["gc"] = _Module(gc, threshold=lambda size=-1: -1)
    jobs_gc = _Module(modules["gc"], collect=lambda: None)
    if world.esp32:
        from . import esp32

        modules["esp32"] = esp32
        if world.chip == "esp32":
            from . import i2s

            modules["uctypes"] = _Module(uctypes, addressof=i2s.addressof)
    else:
        from . import dma, rp2

        modules["rp2"] = rp2
        modules["uctypes"] = _Module(uctypes, addressof=dma.addressof)
    if world.board["radio"]:
        from . import network, socket

        modules["network"], modules["socket"] = network, socket
    for name, module in modules.items():
        sys.modules[name] = sys.modules["u" + name] = module
    missing = [name for name in _ABSENT if name not in modules]
    missing += ["u" + name for name in missing]
    plain_import = builtins.__import__

    def board_import(name: str, scope: "Any" = None, *rest: "Any") -> "Any":
        if name in missing:
            raise ImportError(f"no module named '{name}'")
        if name == "gc" and scope and scope.get("__name__") == "istiwa.jobs":
            return jobs_gc
        return plain_import(name, scope, *rest)

    random.seed(world.Dice(4).below(1 << 30))
    sys.path[:] = ["", ".frozen", "/lib"]
    flash.mount(world.setup["flash"])
    event_loop.install()
    builtins.print = events.console_print  # type: ignore[assignment]
    builtins.__import__ = board_import  # type: ignore[assignment]

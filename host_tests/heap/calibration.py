"""The same files on the emulated RP2040 and in the check's heap, which must not count less."""

import re
from datetime import timedelta

from heap import check
from heap.board import KB
from istiwa_tools import paths
from istiwa_tools.build.imports import module_name
from istiwa_tools.build.tree import compiled_modules
from istiwa_tools.geo.zones import EPOCH
from support.mosque import jakarta
from support.pico import check_image
from support.pico_clock import flashed

_AFTER_S = 6
_REPORT = f"""import gc, machine, micropython
def _():
    gc.collect()
    micropython.qstr_info()
    print(gc.mem_alloc(), "B")
t = machine.Timer(period={_AFTER_S * 1000}, callback=lambda t: _())
"""
_BARE = "import asyncio, time\ntime.sleep(99)"


def _on_both(image, board, script):
    files = {"main.py": (_REPORT + script).encode()} | check.settings_files(jakarta())
    pico = flashed(image, board, now=EPOCH + timedelta(seconds=check.MORNING_S), files=files)
    printed = pico.expect(" B\r\n", _AFTER_S + 2)
    assert "Traceback" not in printed, printed
    names, used = map(int, re.search(r"n_qstr=(\d+).*\n(\d+) B", printed).groups())
    with check.switched_on(board, 400, files) as running:
        running.run(_AFTER_S)
        return used, names, running.live()


def compare(uf2):
    image = check_image(uf2)
    alone, radio = check.largest("pico-p10"), check.largest("picow-p10")
    modules = (module_name(path.replace(".mpy", ".py")) for path in compiled_modules(radio))
    usable = (name for name in modules if not name.startswith(("istiwa.net", "istiwa.usb")))
    every_name = "".join(f"import {name}\n" for name in usable) + _BARE
    safe = True
    for what, board, script in (
        ("MicroPython and asyncio", alone, _BARE),
        ("The clock, having planned", alone, paths.MAIN.read_text()),
        ("The modules, all loaded", radio, every_name),
    ):
        used, names, ours = _on_both(image, board, script)
        print(
            f"{what}: {used / KB:.2f} KB and {names} names on the emulated RP2040; "
            f"{ours.bytes / KB:.2f} KB and {ours.names} names here",
            flush=True,
        )
        safe &= ours.bytes >= used and ours.names >= names
    return safe

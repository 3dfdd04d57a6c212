"""Plays views on the real Screen, on MicroPython."""

import json
import os
import subprocess
import tempfile
from pathlib import Path

from istiwa.hisab.civil import day_number
from istiwa_tools.build import fonts
from istiwa_tools.paths import PACKAGE
from istiwa_tools.sim.interpreter import micropython_path

SIZES = [
    (32, 8), (64, 8),
    (32, 16), (64, 16), (96, 16), (128, 16), (160, 16), (192, 16),
    (32, 32), (64, 32), (96, 32), (128, 32),
]  # fmt: skip
SETTINGS = {
    "language": "id",
    "mosque_name": "",
    "announcements": [],
    "show_pasaran": True,
    "scroll_speed": "normal",
}
VIEW = {
    "trusted": True,
    "placed": True,
    "day": day_number(2027, 2, 18),
    "second": 16 * 3600 + 38 * 60,
    "minutes": [271, 281, 355, 383, 730, 921, 1098, 1168],
    "hijri": [1448, 9, 11],
    "next_prayer": "maghrib",
    "next_in_s": 6000,
    "remaining_s": 597,
}
SETUP = ["Istiwa-1A2B", "80539617", "192.168.4.1"]


def announcement(text, first=None, last=None, weekdays=()):
    return {"text": text, "from": first, "until": last, "weekdays": list(weekdays)}


def case(size, seconds, settings=None, later=None, frames=30, every_frame=False, **view):
    """`later` gives changes to the view, or to its "settings", by the second they come in."""
    return {
        "size": size,
        "seconds": seconds,
        "settings": SETTINGS | (settings or {}),
        "views": {0: VIEW | view} | (later or {}),
        "frames": frames,
        "every_frame": every_frame,
    }


def play(cases, assets=None):
    """For each case, the bitmap at the end of each second, or at every frame."""
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        (folder / "istiwa").symlink_to(PACKAGE)
        for path, content in (assets or fonts.assets()).items():
            (folder / path).write_bytes(content)
        (folder / "cases").write_text(
            "".join(json.dumps(each, ensure_ascii=False) + "\n" for each in cases), encoding="utf-8"
        )
        player = Path(__file__).with_name("screen_player.py")
        done = subprocess.run(
            [micropython_path(), "-X", "heapsize=32M", player, folder / "cases"],
            env=os.environ | {"MICROPYPATH": name},
            capture_output=True,
            encoding="utf-8",
        )
    assert done.returncode == 0, done.stdout[-1000:] + done.stderr[-2000:]
    return [[bytes.fromhex(each) for each in line.split()] for line in done.stdout.splitlines()]

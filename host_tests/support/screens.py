"""Has the planner word a made-up day, and plays it on the real Screen, on MicroPython."""

import io
import json
import os
import subprocess
import tempfile
from collections import defaultdict
from functools import cache
from pathlib import Path
from types import SimpleNamespace
from unittest.mock import patch

from istiwa.hisab import TIMES
from istiwa.hisab.civil import day_number
from istiwa.planner import cues, pages, pictures, scenes, wording
from istiwa.planner.scenes import steps as scene_steps
from istiwa.settings.whole import at_once, defaults, finish
from istiwa_tools.build import arabic, fonts
from istiwa_tools.build.fonts.layouts import ALL_TIMES, all_layouts
from istiwa_tools.paths import PACKAGE
from istiwa_tools.sim.interpreter import micropython_path

LAYOUTS = [
    (each.width, each.height, "all-times" if name.endswith(ALL_TIMES) else "one-time")
    for name, each in all_layouts().items()
]
SIZES = [each[:2] for each in LAYOUTS if each[2] == "one-time"]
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
WORDS = fonts.words()
_DEFAULTS = defaults()
_arabic = cache(arabic.packed)
_PLAYED = {"second", "remaining_s", "next_in_s", "until_s"}
_LIVE = (None, "doubtful", "setup", "address")


def announcement(text, first=None, last=None, weekdays=()):
    return {"text": text, "from": first, "until": last, "weekdays": list(weekdays)}


def _writer(records):
    def write(data):
        records.append(list(data) if isinstance(data, bytes | bytearray) else data)
        return len(records) if data else 0

    return write


@cache
def _scenes(words):
    records = []
    return finish(scene_steps(_DEFAULTS, list(words), _writer(records))), records


def _pages(view, settings, records, head):
    """A view with no Hijri date, times or next prayer leaves those pages out."""
    get = view.get
    day = SimpleNamespace(day=view["day"], jumat=get("jumat"))
    day.hijri = [tuple(view["hijri"] or VIEW["hijri"])] * 2
    day.estimated = get("estimated", 0)
    day.utc_s = lambda name: (view["minutes"] or VIEW["minutes"])[TIMES.index(name)] % 1440
    days = SimpleNamespace(settings=settings, time=lambda at: f"{at // 60:02}:{at % 60:02}")
    days.get = lambda number: day
    days.settings = settings = _DEFAULTS | settings | {"latitude": 0}
    needs = {"hijri": view["hijri"], "times": view["minutes"], "sky": False}
    settings["pages"] = [name for name in settings["pages"] if needs.get(name, True)]
    words, phase = list(WORDS[settings["language"]]), get("phase", "idle")
    year, month, date = day.hijri[0]
    almanac = defaultdict(lambda: [year << 9 | month << 5 | date] * 12, {0: None})
    wanted = view["day"] + 1, view["day"] - 1  # the stages add a day on each side
    write = _writer(records)

    def known_scenes(settings, words, write):
        """They take most of the time, and most cases have the same."""
        if records or settings["page_s"] or "next" not in settings["pages"]:
            return (yield from scene_steps(settings, words, write))
        found, records[:] = _scenes(tuple(words))
        return found

    with (
        patch.object(scenes, "steps", known_scenes),
        patch.object(pages, "Days", lambda *_: days),
        patch.object(pictures, "open", lambda *_: io.BytesIO(_arabic()), create=True),
    ):
        fixed, texts = finish(wording.run(at_once, settings, almanac, words, write, wanted, head))
        near = range(wanted[0] - 1, wanted[-1] + 2)
        daily = finish(pages.steps(settings, almanac, words, write, fixed[2], texts, near))
    if not (view["trusted"] and view["placed"]):
        return {"pages": [fixed[3][view["trusted"]]], "times": None}
    prayer = "iftar" if get("ramadan") else get("prayer") or view["next_prayer"] or "isya"
    first, scene, last = cues._pages(fixed, daily, phase, prayer, 0, False)
    marked = get("marked") or get("prayer") or view["next_prayer"] or "isya"
    return {
        "pages": [first, scene if phase != "idle" or view["next_prayer"] else 0, last],
        "times": [daily[6], daily[4], TIMES.index(marked.replace("jumat", "zuhur"))],
        "phase": phase,
    }


def case(size, seconds, settings=None, later=None, frames=30, every_frame=False, **view):
    """`size` may end in a layout's name.

    `later` gives changes to the view, or to its "settings", by the second they come in.
    """
    records, views, whole, settings = [], {}, {}, SETTINGS | (settings or {})
    head = {}
    for second, changes in ({0: VIEW | view} | (later or {})).items():
        whole |= changes
        views[second] = {key: changes[key] for key in _PLAYED if key in changes}
        if changes.keys() - _PLAYED:
            views[second] |= _pages(whole, settings | whole.get("settings", {}), records, head)
            live = {"doubtful": [], whole.get("notice"): [], "setup": whole.get("setup")}
            live["address"] = [whole.get("address")]
            views[second]["live"] = {
                key: value for key, value in live.items() if whole.get(key) or key not in _LIVE
            }
        if not (whole["trusted"] and whole["placed"]):
            views[second]["second"] = -1
    return {
        "size": size,
        "seconds": seconds,
        "config": {"theme": "emerald", "scroll_speed": settings["scroll_speed"]},
        "records": records,
        "head": head,
        "views": views,
        "frames": frames,
        "every_frame": every_frame,
    }


def announcing(text, count):
    """What a benchmark needs of a case with `count` announcements."""
    found = case(None, 0, {"announcements": [announcement(text)] * count})
    return {key: found[key] for key in ("config", "records", "views")}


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


def places(size):
    """Reading only where the layout puts each font is quicker, and leaves more as stray."""
    layout = all_layouts()["{}x{}".format(*size) + ALL_TIMES * ("all-times" in size)]
    return tuple({(slot.font, slot.top) for each in layout.arrangements for slot in each.slots})

"""Releases for a simulated clock, whole or with faults planted in their code."""

import json
from collections.abc import Mapping
from functools import cache
from typing import Any

from istiwa import VERSION
from istiwa_tools.build.tree import (
    MANIFEST,
    assets_of,
    compile_module,
    compiled_modules,
    hooks_of,
    packed,
    sources,
)
from istiwa_tools.sim.interpreter import architecture

NEWER = "9.1.0"
Edits = Mapping[str, tuple[str, str]]  # by a module's path: a text in it, and its replacement

_FIRST = "\nif False:  # types only"
FAULTS: dict[str, Edits] = {
    "can't be imported": {"istiwa/app.py": (_FIRST, "\n1 / 0" + _FIRST)},
    "hangs as it loads": {"istiwa/app.py": (_FIRST, "\nwhile 1: time.sleep(1)" + _FIRST)},
    "crashes each second": {"istiwa/app.py": ("player.tick()", "player.tock()")},
    "has a task that crashes": {"istiwa/networking.py": ("part.run", "lambda app: 1 / 0")},
    "can't plan": {"istiwa/planner/cues.py": (_FIRST, "\n1 / 0" + _FIRST)},
    "can't plan ahead": {"istiwa/replanning.py": ("    attempt = 0", "    attempt = 0 // urgent")},
    "can't serve the page": {"istiwa/web/routes.py": ("page.html.gz", "absent")},
}


@cache
def _built(board_json: str, machine: str) -> dict[str, bytes]:
    board = json.loads(board_json)
    modules = compiled_modules(board, machine)
    return modules | assets_of(board, modules)


def edited_release(
    board: dict[str, Any], edits: Edits, machine: str | None = None
) -> dict[str, bytes]:
    machine = machine or architecture()
    files = dict(_built(json.dumps(board), machine))
    for path, (old, new) in edits.items():
        source = sources()[path] + hooks_of(board).get(path, b"")
        assert old.encode() in source
        source = source.replace(old.encode(), new.encode())
        files[path[:-2] + "mpy"] = compile_module(path, source, machine, False)
    return packed(board, files)


def newer_release(
    board: dict[str, Any],
    edits: Edits | None = None,
    machine: str | None = None,
    version: str = NEWER,
) -> dict[str, bytes]:
    edits = {"istiwa/__init__.py": (VERSION, version), **(edits or {})}
    files = edited_release(board, edits, machine)
    return files | {MANIFEST: files[MANIFEST].replace(VERSION.encode(), version.encode(), 1)}

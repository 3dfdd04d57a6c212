"""Fills the simulated board's flash."""

import atexit
import json
from functools import cache
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from istiwa import BadInput
from istiwa import settings as settings_store
from istiwa.hardware.panel_size import check_panel_size
from istiwa_tools.build.tree import build_tree, compile_module, write_tree
from istiwa_tools.sim.interpreter import architecture


@cache
def compiled_inside() -> TemporaryDirectory[str]:
    """The simulator's own modules, which every boot would otherwise have to compile."""
    folder, here = TemporaryDirectory(prefix="istiwa-inside-"), Path(__file__).parent
    atexit.register(folder.cleanup)
    names = [path.relative_to(here).as_posix() for path in here.glob("inside/**/*.py")]
    modules = {
        name[:-2] + "mpy": compile_module(name, (here / name).read_bytes(), architecture())
        for name in names
    }
    write_tree(modules, Path(folder.name))
    return folder


@cache
def _build(board_json: str) -> dict[str, bytes]:
    return build_tree(json.loads(board_json), architecture=architecture())


def stage(
    folder: Path, board: dict[str, Any], settings: dict[str, Any] | None, files: dict[str, bytes]
) -> None:
    tree = dict(_build(json.dumps(board)))
    if settings is not None:
        sealed = settings_store.stored_form(settings)
        tree |= {"settings.json": sealed, "settings.bak": sealed}
    write_tree(tree | files, folder)


def panel_size(board: dict[str, Any], settings: dict[str, Any] | None) -> tuple[int, int]:
    """The mosque is taken to have hung as many panels as its settings say."""
    if "panel" not in board:
        return 0, 0
    panel, settings = board["panel"], settings or {}
    wide = settings.get("panels_wide") or panel["wide"]
    high = settings.get("panels_high") or panel["high"]
    try:
        check_panel_size(panel["kind"], wide, high, panel["most"])
    except BadInput:  # settings from a clock with the other kind of panel
        return panel["wide"], panel["high"]
    return wide, high

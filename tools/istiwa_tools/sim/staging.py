"""Fills the simulated board's flash."""

import json
from functools import cache
from pathlib import Path
from typing import Any

from istiwa import BadInput
from istiwa import settings as settings_store
from istiwa.hardware.panel_size import check_panel_size
from istiwa_tools.build.tree import build_tree, write_tree
from istiwa_tools.sim.interpreter import architecture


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
    panel, settings = board["panel"], settings or {}
    wide = settings.get("panels_wide") or panel["wide"]
    high = settings.get("panels_high") or panel["high"]
    try:
        check_panel_size(panel["kind"], wide, high)
    except BadInput:  # settings from a clock with the other kind of panel
        return panel["wide"], panel["high"]
    return wide, high

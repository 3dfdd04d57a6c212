"""What a seven-segment board adds to the build."""

import gzip
import json
from collections.abc import Mapping
from dataclasses import asdict
from typing import Any

from istiwa_tools.segments.face import face_of
from istiwa_tools.segments.table import compiled

_ROOT = "istiwa/"


def _kept_in_ram(board: Mapping[str, Any]) -> dict[str, bool]:
    kind = board.get("segments", {}).get("kind")
    return {
        "display/segments/digits": bool(kind),
        "display/segments/notices": "panel" not in board,
        "hardware/max7219_digits": kind == "max7219",
        "hardware/shift_registers": kind not in (None, "max7219"),
    }


def wanted(board: Mapping[str, Any]) -> dict[str, bool]:
    """Whether the board needs each module of this family, by the beginning of its path."""
    jobs = dict.fromkeys(("hardware/digit_wiring", "usb/digit_test"), "segments" in board)
    return {_ROOT + path: needed for path, needed in (_kept_in_ram(board) | jobs).items()}


def resident(board: Mapping[str, Any]) -> list[str]:
    return [(_ROOT + path).replace("/", ".") for path, kept in _kept_in_ram(board).items() if kept]


def assets(board: Mapping[str, Any]) -> dict[str, bytes]:
    """board.json is read into one block of RAM, so the groups are kept apart from it."""
    if "segments" not in board:
        return {}
    section = board["segments"]
    pins = {name: value for name, value in section.items() if name != "groups"}
    described = {"groups": section["groups"], **asdict(face_of(section))}
    return {
        "board.json": json.dumps({**board, "segments": pins}).encode(),
        "digits.bin": compiled(section),
        "digits.json.gz": gzip.compress(json.dumps(described).encode(), mtime=0),
    }

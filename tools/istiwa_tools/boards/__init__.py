"""Board files: found by name or path, read, checked, and completed with their defaults."""

import re
import tomllib
from pathlib import Path
from typing import Any

from istiwa import BadInput
from istiwa_tools import text_file
from istiwa_tools.boards.chips import firmware_facts
from istiwa_tools.boards.pins import assign_buses, check_pins
from istiwa_tools.boards.schema import completed
from istiwa_tools.paths import BOARDS
from istiwa_tools.segments import settings as digits

MAX_FILE_BYTES = 64_000


def board_names() -> list[str]:
    return sorted(path.stem for path in BOARDS.glob("*.toml"))


def board_text(name_or_path: str | Path) -> str:
    text = text_file.decode(text_file.read_bytes(_find(name_or_path), MAX_FILE_BYTES))
    return re.sub(r"\r\n?", "\n", text).replace("\N{NO-BREAK SPACE}", " ")  # as copied from a page


def load_board(name_or_path: str | Path) -> dict[str, Any]:
    """What the firmware reads as board.json. Raises BadInput, naming the file and the fault."""
    path = _find(name_or_path)
    text = board_text(name_or_path)
    try:
        board = completed(_parse(text))
        check_pins(board)
        assign_buses(board)
    except BadInput as error:
        raise BadInput(f"board file {path.name}: {error}") from None
    return {"name": path.stem, **board, **firmware_facts(board), **digits.firmware_facts(board)}


def _find(name_or_path: str | Path) -> Path:
    name = str(name_or_path)
    if name.lower() in board_names():
        return BOARDS / f"{name.lower()}.toml"
    path = Path(name).expanduser()
    if name and path.exists():
        return path
    if path.suffix or len(path.parts) > 1:
        raise BadInput(f"board file {name} does not exist")
    raise BadInput(
        f"unknown board '{name}': give a .toml file or one of {', '.join(board_names())}"
    )


def _parse(text: str) -> dict[str, Any]:
    try:
        return tomllib.loads(text)
    except (ValueError, RecursionError) as error:
        hint = '; use straight quotes (")' if re.search("[“”‘’]", text) else ""
        raise BadInput(f"not valid TOML: {error}{hint}") from None

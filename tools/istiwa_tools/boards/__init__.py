"""Board files: found by name or path, read, checked, and completed with their defaults."""

import codecs
import re
import tomllib
from pathlib import Path
from typing import Any

from istiwa import BadInput
from istiwa_tools.boards.pins import assign_buses, check_pins
from istiwa_tools.boards.schema import completed
from istiwa_tools.paths import BOARDS

MAX_FILE_BYTES = 65536


def board_names() -> list[str]:
    return sorted(path.stem for path in BOARDS.glob("*.toml"))


def load_board(name_or_path: str | Path) -> dict[str, Any]:
    """What the firmware reads as board.json. Raises BadInput, naming the file and the fault."""
    path = _find(name_or_path)
    try:
        board = completed(_parse(path))
        check_pins(board)
        assign_buses(board)
    except BadInput as error:
        raise BadInput(f"board file {path.name}: {error}") from None
    return {"name": path.stem, **board}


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


def _parse(path: Path) -> dict[str, Any]:
    try:
        with path.open("rb") as file:
            data = file.read(MAX_FILE_BYTES + 1)
    except OSError as error:
        raise BadInput(f"can't be read: {error.strerror}") from None
    if len(data) > MAX_FILE_BYTES:
        raise BadInput(f"is larger than {MAX_FILE_BYTES // 1024} KB")
    text = re.sub(r"\r\n?", "\n", _decode(data))
    try:
        return tomllib.loads(text)
    except (tomllib.TOMLDecodeError, RecursionError) as error:
        hint = '; use straight quotes (")' if re.search("[“”‘’]", text) else ""
        raise BadInput(f"is not valid TOML: {error}{hint}") from None


def _decode(data: bytes) -> str:
    """Any of the encodings in Notepad's Save As."""
    if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return data.decode("utf-16", errors="replace")
    try:
        return data.decode("utf-8-sig")
    except UnicodeDecodeError:
        return data.decode("cp1252", errors="replace")

"""The files that go on a board."""

import importlib.util
import json
import subprocess
import tempfile
from pathlib import Path
from typing import Any

import mpy_cross

from istiwa_tools import paths

ARCHITECTURES = {"esp32": "xtensawin", "rp2040": "armv6m"}


def _compile(name: str, source: bytes, chip: str) -> bytes:
    with tempfile.TemporaryDirectory() as folder:
        given, made = Path(folder, "in.py"), Path(folder, "out.mpy")
        given.write_bytes(source)
        arch = f"-march={ARCHITECTURES[chip]}"
        subprocess.run([mpy_cross.mpy_cross, arch, "-s", name, "-o", made, given], check=True)
        return made.read_bytes()


def build_tree(board: dict[str, Any], compiled: bool = True) -> dict[str, bytes]:
    """Each file's content by its path on the board; sources unless `compiled`."""
    modules = {
        path.relative_to(paths.PACKAGE.parent).as_posix(): path.read_bytes()
        for path in sorted(paths.PACKAGE.rglob("*.py"))
    }
    files = {"main.py": paths.MAIN.read_bytes(), "board.json": json.dumps(board).encode()}
    makers = ["istiwa_tools.fonts"]
    if board["radio"]:
        makers.append("istiwa_tools.page")
        modules["microdot.py"] = Path(
            str(importlib.import_module("microdot.microdot").__file__)
        ).read_bytes()
    for maker in makers:
        if importlib.util.find_spec(maker):
            files |= importlib.import_module(maker).assets()
    for name, source in modules.items():
        if compiled:
            files[name.removesuffix(".py") + ".mpy"] = _compile(name, source, board["chip"])
        else:
            files[name] = source
    return files


def write_tree(files: dict[str, bytes], folder: Path) -> None:
    for name, content in files.items():
        path = folder / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content)

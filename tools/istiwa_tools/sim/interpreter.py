"""The host's MicroPython: the one that MICROPYTHON names, or conda-forge's, installed once."""

import os
import shutil
import subprocess
import sys
from functools import cache
from pathlib import Path

from istiwa import BadInput
from istiwa_tools import conda

_ADVICE = "set MICROPYTHON to a build of MicroPython 1.29's unix port"


def _ask(program: Path, expression: str) -> str:
    source = f"import sys; print({expression})"
    try:
        done = subprocess.run(
            [program, "-c", source], stdin=subprocess.DEVNULL, capture_output=True, timeout=60
        )
    except (OSError, subprocess.TimeoutExpired):
        return ""
    return done.stdout.decode(errors="replace").strip()


@cache
def _find(chosen: str) -> Path:
    if sys.platform == "win32":
        raise BadInput("the simulator needs Linux or macOS; on Windows, run it under WSL")
    if not chosen:
        return conda.program("micropython", "1.29", _ADVICE)
    found = shutil.which(chosen)
    if not found:
        raise BadInput(f"MICROPYTHON={chosen} is not a program")
    program = Path(found).absolute()
    check = "sys.implementation.name, sys.implementation.version[:2] >= (1, 29)"
    if _ask(program, check) != "micropython True":
        raise BadInput(f"MICROPYTHON={chosen} is not MicroPython 1.29 or later")
    return program


def micropython_path() -> Path:
    return _find(os.environ.get("MICROPYTHON", ""))


@cache
def architecture() -> str:
    """mpy-cross's name for the host's processor; empty on arm64, which has no native emitter."""
    number = _ask(micropython_path(), "sys.implementation._mpy >> 10 & 15")
    return {"1": "x86", "2": "x64"}.get(number, "")

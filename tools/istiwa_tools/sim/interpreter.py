"""The host's MicroPython: the one that MICROPYTHON names, or conda-forge's, installed once."""

import asyncio
import os
import shutil
import subprocess
import sys
from functools import cache
from pathlib import Path

from istiwa import BadInput

_PACKAGE = "micropython 1.29.*"
_FOLDER = "micropython-1.29"
_ADVICE = "set MICROPYTHON to a build of MicroPython 1.29's unix port"


def _prefix() -> Path:
    """Inside a virtual environment, so that it goes when that does; otherwise the user's cache."""
    if sys.prefix != sys.base_prefix and os.access(sys.prefix, os.W_OK):
        return Path(sys.prefix) / _FOLDER
    return Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache") / "istiwa" / _FOLDER


async def _download(prefix: Path) -> None:
    import rattler

    records = await rattler.solve(
        ["conda-forge"], [_PACKAGE], virtual_packages=rattler.VirtualPackage.detect()
    )
    await rattler.install(records, prefix, show_progress=False)


def _installed() -> Path:
    import fcntl

    prefix = _prefix()
    program = prefix / "bin" / "micropython"
    prefix.parent.mkdir(parents=True, exist_ok=True)
    with open(f"{prefix}.lock", "w") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)  # parallel test runs all ask at once
        if not program.exists():
            print("Installing MicroPython 1.29 from conda-forge", file=sys.stderr)
            try:
                asyncio.run(_download(prefix))
            except Exception as error:  # rattler's errors share no other base
                shutil.rmtree(prefix, ignore_errors=True)
                raise BadInput(
                    f"can't install MicroPython from conda-forge ({error}): go online, or {_ADVICE}"
                ) from error
    return program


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
        return _installed()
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
def compiles_to_native() -> bool:
    """False on arm64, for which MicroPython has no native or viper emitter."""
    return _ask(micropython_path(), "sys.implementation._mpy >> 10 > 0") == "True"


@cache
def architecture() -> str:
    """mpy-cross's name for the host's processor."""
    return {"1": "x86", "2": "x64"}[_ask(micropython_path(), "sys.implementation._mpy >> 10 & 15")]


if __name__ == "__main__":
    print(micropython_path())

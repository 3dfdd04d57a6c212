"""The host's MicroPython: the one that MICROPYTHON names, or conda-forge's, installed once."""

import asyncio
import os
import shutil
import sys
from pathlib import Path

from istiwa import BadInput

_PACKAGE = "micropython 1.29.*"
_PREFIX = Path(sys.prefix) / "micropython-1.29"


async def _install() -> None:
    import rattler

    records = await rattler.solve(
        ["conda-forge"], [_PACKAGE], virtual_packages=rattler.VirtualPackage.detect()
    )
    await rattler.install(records, _PREFIX, show_progress=False)


def micropython_path() -> Path:
    chosen = os.environ.get("MICROPYTHON")
    if chosen:
        found = shutil.which(chosen)
        if not found:
            raise BadInput(f"MICROPYTHON={chosen} is not a program")
        return Path(found)
    program = _PREFIX / "bin" / "micropython"
    if not program.exists():
        print("Installing MicroPython 1.29 from conda-forge", file=sys.stderr)
        asyncio.run(_install())
    return program


if __name__ == "__main__":
    print(micropython_path())

"""Installs PACKAGE from conda-forge into PREFIX, as a process of its own.

rattler's threads can't be stopped, and now and then crash a Python that is shutting down. So no
command loads it, and this process ends without shutting down.
"""

import asyncio
import os
import sys


async def _download(package: str, prefix: str) -> None:
    import rattler

    records = await rattler.solve(
        ["conda-forge"], [package], virtual_packages=rattler.VirtualPackage.detect()
    )
    await rattler.install(records, prefix, show_progress=False)


if __name__ == "__main__":
    try:
        asyncio.run(_download(*sys.argv[1:]))
    except Exception as error:  # rattler's errors share no other base
        print(error, file=sys.stderr, flush=True)
        os._exit(1)
    os._exit(0)

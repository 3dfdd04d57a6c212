"""Loads code without holding up the panel, and frees it again as soon as it has been used."""

import asyncio
import gc
import sys

# Each after those that it imports. A leading dot stands for `istiwa`.
CHECKS = (".settings.schema_worship", ".settings.schema", ".settings.rules", ".settings.checks")


def _in_full(name: str) -> str:
    return "istiwa" + name if name[0] == "." else name


def unload(name: str) -> None:
    """Its memory is free once none of its functions is running or held."""
    name = _in_full(name)
    package, _, module = name.rpartition(".")
    if sys.modules.pop(name, None) and package:
        delattr(sys.modules[package], module)


class Loan:
    """Modules that go together. One that the clock had loaded for itself is never among them."""

    def __init__(self) -> None:
        self._names: list[str] = []

    async def add(self, *names: str) -> None:
        """Import with a turn of the loop after each module."""
        for name in names:
            if _in_full(name) not in sys.modules:
                await asyncio.sleep(0)
                gc.collect()  # loaded among garbage, it would cut up all of the free heap
                await asyncio.sleep(0)
            if _in_full(name) not in sys.modules:  # another phone may have been quicker
                __import__(_in_full(name))
                self._names.append(name)
                await asyncio.sleep(0)

    async def swap(self, *names: str) -> None:
        self.end()
        await self.add(*names)

    def end(self) -> None:
        while self._names:
            unload(self._names.pop())


for_visit = Loan()  # until the last phone has gone
for_step = Loan()  # one step of one request
turn = asyncio.Lock()  # at `for_step`, so that two phones need no more memory than one

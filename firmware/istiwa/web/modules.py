"""Loads code without holding up the panel, and frees it again when the phone has gone."""

import asyncio
import sys

_borrowed: list[str] = []


async def borrow(*names: str) -> None:
    """Import with a turn of the loop after each module. A leading dot stands for `istiwa`."""
    for name in names:
        if name[0] == ".":
            name = "istiwa" + name
        if name not in sys.modules:
            __import__(name)
            _borrowed.append(name)
            await asyncio.sleep(0)


def give_back() -> None:
    while _borrowed:
        name = _borrowed.pop()
        package, _, module = name.rpartition(".")
        del sys.modules[name]
        if package:
            delattr(sys.modules[package], module)

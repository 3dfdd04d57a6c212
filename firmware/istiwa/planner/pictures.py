"""Writes the clock's Arabic phrases and the mosque's pictures into the plan."""

from istiwa import BadInput, asset
from istiwa.planner.words import Words
from istiwa.settings.strips import strips

if False:  # types only
    from collections.abc import Callable, Generator
    from typing import Any

FILE = asset("arabic.bin")  # which build/arabic.py describes


def steps(
    settings: "dict[str, Any]", words: list[bytes], write: "Callable[[bytes], int]"
) -> "Generator[None, None, bytes]":
    """Gives the list that `View.picture` reads."""
    found = b""
    with open(FILE, "rb") as file:
        while line := file.readline():
            yield
            choice, name, only, size = line.split(b" ")
            data = file.read(int(size))
            if choice == b"names":
                name = Words(words)(name.decode())[0].encode()
            if choice.decode() in settings["arabic"] and only in (b"", name):
                found += b"\n%s\t%d %d" % (name, data[4], write(data))
        if not file.tell():
            return b""
    width, line = 0, b""
    try:
        for name, data, last in strips(settings["pictures"]):
            width += data[4]
            line += b" %d" % write(data)
            del data
            if last:
                found += b"\n%s\t%d%s" % (name, width, line)
                width, line = 0, b""
            yield
    except BadInput:
        pass  # a later release's: what can't be read is not shown
    return found and found + b"\n"

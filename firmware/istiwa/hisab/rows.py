"""The text files beside this one. A row is a name, then `field=value` words.

They are read when wanted, so more rows take no more RAM.
"""

from istiwa import asset, const

if False:  # types only
    from typing import Any

_BLOCK = const(256)


def row(table: str, name: str) -> dict[str, str]:
    """With no name, the first row."""
    start, text = "\n" + (name and name + " "), "\n"
    with open(asset("istiwa/hisab/%s.txt" % table)) as file:
        # In blocks, since MicroPython reads a line byte by byte.
        while start not in text:
            if not (block := file.read(_BLOCK)):
                raise KeyError(name)
            text = text[-len(start) :] + block
        text = text[text.find(start) + len(start) :]
        while "\n" not in text:
            text += file.read(_BLOCK) or "\n"
    # A calendar's row is long, so no more than two copies of it are held at once.
    words: "Any" = text[: text.find("\n")]
    text = block = ""
    words, fields = words.split(), {}
    while words:
        name, found, value = words.pop(0).partition("=")
        if found:
            fields[name] = value
    return fields


def names(table: str, text: str = "=") -> tuple[str, ...]:
    """Of the rows that contain `text`."""
    with open(asset("istiwa/hisab/%s.txt" % table)) as file:
        return tuple(line.split()[0] for line in file if text in line)

"""The text files beside this one. A row is a name, then `field=value` words.

They are read when wanted, so more rows take no more RAM.
"""

from istiwa import asset, const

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
    return dict(word.split("=") for word in text[: text.find("\n")].split() if "=" in word)


def names(table: str, text: str = "=") -> tuple[str, ...]:
    """Of the rows that contain `text`."""
    with open(asset("istiwa/hisab/%s.txt" % table)) as file:
        return tuple(line.split()[0] for line in file if text in line)

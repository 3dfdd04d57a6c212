"""The text files beside this one. A row is a name, then `field=value` words.

They are read when wanted, so more rows take no more RAM. Comments come last, to be seldom read.
"""

from istiwa import asset


def row(table: str, name: str) -> dict[str, str]:
    with open(asset("istiwa/hisab/%s.txt" % table)) as file:
        for line in file:
            if line.startswith(name + " "):
                return dict(word.split("=") for word in line.split()[1:])
    raise KeyError(name)


def names(table: str) -> tuple[str, ...]:
    with open(asset("istiwa/hisab/%s.txt" % table)) as file:
        return tuple(line.split()[0] for line in file if line[0] not in "#\r\n")

"""The panel's words, and the lines in which the plan holds a page. display/view.py reads them."""

if False:  # types only
    from collections.abc import Sequence


def page(
    kind: str,
    seconds: int,
    head: "Sequence[str]" = " ",
    body: "Sequence[str]" = " ",
    name: str = "",
) -> str:
    """`name` is what the page needs in order to show."""
    return "\t".join((name, kind, str(seconds), "\v".join(head), "\v".join(body))) + "\n"


def turns(addresses: "Sequence[int]", name: str = "") -> str:
    return "\t".join([name, "turns"] + [str(at) for at in addresses]) + "\n" if addresses else ""


class Words:
    def __init__(self, data: bytes) -> None:
        """`data` has a line for each key: its words, parted by `;`, and their forms by `|`."""
        self._data = data

    def __call__(self, key: str, index: int = 0) -> list[str]:
        start = self._data.index(f"\n{key} ".encode()) + len(key) + 2
        line = self._data[start : self._data.find(b"\n", start)]
        return line.split(b";")[index].decode().split("|")

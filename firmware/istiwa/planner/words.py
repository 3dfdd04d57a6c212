"""The panel's words, and the lines in which the plan holds a page. display/view.py reads them."""

from istiwa import const

if False:  # types only
    from collections.abc import Sequence
    from typing import Any

    from istiwa.planner.days import Days

_PIECE_BYTES = const(100)


def page(
    kind: str,
    seconds: int,
    head: "Sequence[str]" = " ",
    body: "Sequence[str]" = " ",
    name: str = "",
) -> str:
    """`name` is what the page needs in order to show."""
    return "\t".join((name, kind, str(seconds), "\v".join(head), "\v".join(body))) + "\n"


def message(text: str, seconds: int) -> str:
    return page("glance", 3) + page("message", seconds, " ", [text])


def hours(start: int, end: int) -> str:
    """What a page needs, to show only between these minutes of the day."""
    return f"{start} {end}" if start > 0 or end < 1440 else ""


def seconds(settings: "dict[str, Any]", name: str) -> int:
    """For which an idle page shows, if it needn't scroll."""
    value: int = settings["page_s"].get(name, 10 if name == "clock" else 4 - (name == "times"))
    return value


def shown_time(days: "Days", utc_s: int) -> str:
    """As the panel's own clock will read then: see player/tick.py."""
    if not days.settings["clock"]:
        return days.time(utc_s)
    twelve, istiwa, day, values = days.settings["clock"]
    second = days.local_s(utc_s)
    if istiwa:
        at, minute = divmod(utc_s // 60 - day * 1440, 1440)
        second = utc_s + (values[at] + (values[at + 1] - values[at]) * minute // 1440 + 500) // 1000
    hour, minute = divmod(second // 60 % 1440, 60)
    return f"{(hour - 1) % 12 + 1 if twelve else hour:02}:{minute:02}"


def turns(addresses: "Sequence[int]", name: str = "") -> str:
    return "\t".join([name, "turns"] + [str(at) for at in addresses]) + "\n" if addresses else ""


class Words:
    def __init__(self, pieces: "list[Any]") -> None:
        """They have a line for each key: its words, parted by `;`, and their forms by `|`.

        Where RAM is short, the last is the path of the rest, and a stage keeps only what it uses.
        """
        self.pieces = [b""] + pieces

    def __call__(self, key: str, index: int = 0) -> list[str]:
        name, pieces = f"\n{key} ".encode(), self.pieces
        for data in pieces:
            if unread := type(data) is str:
                with open(data, "rb") as file:
                    for size in file.readline().split():
                        if name in (data := file.read(int(size))):
                            break
            start = data.find(name) + len(name)
            if start >= len(name):
                line: bytes = data[start : data.find(b"\n", start)]
                if unread:
                    if len(pieces[0]) > _PIECE_BYTES:
                        pieces.insert(0, b"")
                    pieces[0] += name + line + b"\n"
                return line.split(b";")[index].decode().split("|")
        raise KeyError(key)

"""What loaded settings hold besides plain values. This stays in RAM as long as they do."""

import json

if False:  # types only
    from collections.abc import Iterator
    from typing import Any

    Source = str | list[bytes]  # a file's path, or the lines themselves

KEPT = "~kept"  # the key of the stored values that this release can't use as they are


class Items:
    """A long list, left in its file. It is good until that file is written again."""

    def __init__(self, path: str, start: int, size: list[int]) -> None:
        self.path, self.start, self.size = path, start, size
        self.default: dict[str, Any] = {}  # for the fields that an item lacks

    def __len__(self) -> int:
        return len(self.size)

    def __iter__(self) -> "Iterator[Any]":
        with open(self.path, "rb") as file:
            file.seek(self.start)
            for size in self.size:
                item = json.loads(file.read(size).rstrip(b",\n"))
                for name in self.default:
                    item.setdefault(name, self.default[name])
                yield item

    def __getitem__(self, at: int) -> "Any":
        items = Items(self.path, self.start + sum(self.size[:at]), [self.size[at]])
        items.default = self.default
        (item,) = items
        return item


def lines(source: "Source") -> "Iterator[bytes]":
    if isinstance(source, str):
        with open(source, "rb") as file:
            yield from file
    else:
        yield from source

"""A long list, left in its file. Alone here, since its module stays in RAM as long as it does."""

import json

if False:  # types only
    from collections.abc import Iterator
    from typing import Any


class Items:
    """Good until that file is written again."""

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

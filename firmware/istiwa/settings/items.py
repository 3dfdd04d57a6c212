"""What loaded settings hold besides plain values. This stays in RAM as long as they do."""

import json

from istiwa import const

if False:  # types only
    from collections.abc import Iterator
    from typing import Any

    Source = str | list[bytes]  # a file's path, or the lines themselves

_BLOCK_BYTES = const(160)
KEPT = "~kept"  # the key of the stored values that this release can't use as they are


def _read(file: "Any", at: int, size: int) -> "Any":
    """An announcement may take a kilobyte, and `json` needs three such blocks at once.

    So a text with nothing escaped is read by itself, which needs one.
    """
    file.seek(at)
    line = file.read(min(size, _BLOCK_BYTES))
    key = line.find(b'"text":')
    start = end = line.find(b'"', key + 7) + 1
    own = key > 0 and not line[:key].lstrip().rfind(b"{")  # and not a member's
    if own and line[key + 7 : start].strip() == b'"':
        data = line[start:]
        while data and b'"' not in data and b"\\" not in data:
            end += len(data)
            data = file.read(_BLOCK_BYTES)
        if b'"' in data and b"\\" not in data:
            end += data.find(b'"')
            file.seek(at + end)
            item = json.loads(line[:start] + file.read(size - end).rstrip(b",\n"))
            file.seek(at + start)
            item["text"] = item["text"] or file.read(end - start).decode()
            return item
    file.seek(at)
    return json.loads(file.read(size).rstrip(b",\n"))


class Items:
    """A long list, left in its file. It is good until that file is written again."""

    def __init__(self, path: str, start: int, size: list[int]) -> None:
        self.path, self.start, self.size = path, start, size
        self.default: dict[str, Any] = {}  # for the fields that an item lacks

    def __len__(self) -> int:
        return len(self.size)

    def __iter__(self) -> "Iterator[Any]":
        with open(self.path, "rb") as file:
            at = self.start
            for size in self.size:
                item = _read(file, at, size)
                at += size
                for name in self.default:
                    item.setdefault(name, self.default[name])
                yield item
                del item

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

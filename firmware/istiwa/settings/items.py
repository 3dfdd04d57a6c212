"""What loaded settings hold besides plain values. This stays in RAM as long as they do."""

import json

from istiwa import const

if False:  # types only
    from collections.abc import Iterator
    from typing import Any

    Source = str | list[bytes]  # a file's path, or the lines themselves

_BLOCK_BYTES = const(160)
_LONG_BYTES = const(360)
_NEVER = const(1 << 29)
KEPT = "~kept"  # the key of the stored values that this release can't use as they are


def _read(file: "Any", at: int, size: int) -> "Any":
    """An announcement may take a kilobyte, and a worn heap has no such block.

    So an item's long "text", if nothing in it is escaped, comes as a tuple of its pieces.
    """
    file.seek(at)
    line = file.read(min(size, _BLOCK_BYTES))
    key = line.find(b'"text":')
    start = end = line.find(b'"', key + 7) + 1
    own = key > 0 and not line[:key].lstrip().rfind(b"{")  # and not a member's
    if size > _LONG_BYTES and own and line[key + 7 : start].strip() == b'"':
        data = line[start:]
        while data and b'"' not in data and b"\\" not in data:
            end += len(data)
            data = file.read(min(size - end, _BLOCK_BYTES))
        if b'"' in data and b"\\" not in data:
            end += data.find(b'"')
            file.seek(at + end)
            item = json.loads(line[:start] + file.read(size - end).rstrip(b",\n"))
            pieces, line = [], b""
            while size := min(end - start, _BLOCK_BYTES):
                file.seek(at + start)
                data = file.read(size + 1)
                while data[size] & 0xC0 == 0x80:  # inside a letter
                    size -= 1
                pieces.append(data[:size].decode())
                start += size
            item["text"] = item["text"] or tuple(pieces)
            return item
    file.seek(at)
    return json.loads(file.read(size).rstrip(b",\n"))


class Items:
    """A long list, left in its file. It is good until that file is written again.

    It holds nothing for each item, so a list may be of any length. Items are quickest in order.
    """

    default = "{}"  # for the fields that an item lacks: as JSON, which takes half the RAM
    next = (_NEVER, 0)  # an item's number, and where its line starts

    def __init__(self, path: "Any", start: int, size: int) -> None:
        self.path, self.start, self.size = path, start, size

    def __len__(self) -> int:
        return self.size

    def __iter__(self, first: int = 0, last: int = -1) -> "Iterator[Any]":
        number, end = self.next if self.next[0] <= first else (0, self.start)
        with open(self.path, "rb") as file:
            for at in range(number, last + 1 or self.size):
                start = file.seek(end)
                while (data := file.read(_BLOCK_BYTES)) and b"\n" not in data:
                    end += len(data)
                end += data.find(b"\n") + 1
                if at >= first:
                    self.next = at + 1, end
                    item = _read(file, start, end - start)
                    for name, value in json.loads(self.default).items():
                        item.setdefault(name, value)
                    yield item
                    del item

    def __getitem__(self, at: int) -> "Any":
        at = range(self.size)[at]
        (item,) = self.__iter__(at, at)
        return item


def lines(source: "Source") -> "Iterator[bytes]":
    if isinstance(source, str):
        with open(source, "rb") as file:
            yield from file
    else:
        yield from source


async def run(lists: "dict[str, Any]") -> "dict[str, Items]":
    """As a job: each list again, from the fields that it had."""
    values = {}
    for key, fields in lists.items():
        values[key] = items = Items(fields["path"], fields["start"], fields["size"])
        items.default = fields.get("default", items.default)
    return values

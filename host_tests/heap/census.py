"""Who holds the live heap: each block goes to the nearest module or object that leads to it."""

import re
from collections import Counter

from heap import check
from heap.board import KB
from heap.fullest import fullest

_BLOCK = 16


def _blocks(text, start, memory):
    """The words of each allocation, by its address."""
    sizes, head = {}, 0
    for offset, marks in re.findall(r"^([0-9a-f]{8}): (\S+)", text, re.M):
        for at, mark in enumerate(marks):
            if mark not in ".=":
                head = int(offset, 16) + at * _BLOCK
            if mark != ".":
                sizes[head] = sizes.get(head, 0) + _BLOCK
    return {start + at: memoryview(memory[at : at + size]).cast("I") for at, size in sizes.items()}


def _owners(text, blocks):
    owners = {
        at: "names"
        for at, words in blocks.items()
        if len(words) > 6 and words[4] == at + 24 + 4 * words[2]  # a table, by its hashes
    }
    classes, module = {}, ""
    for kind, name, address in re.findall(r"^(module|class) (\S+) (-?\d+)$", text, re.M):
        at = int(address) % 2**32
        if kind == "module":
            module = name.removeprefix("istiwa.").replace("asyncio.core", "tasks")
        elif at not in classes:
            classes[at] = "module stand_ins" if name[0] == "_" else "object " + name
        if at in blocks:
            owners.setdefault(at, "module " + module)
    objects = {at: classes[words[0]] for at, words in blocks.items() if words[0] in classes}
    first = list(owners), list(objects)
    owners |= objects
    for reached in first:
        for at in reached:
            for word in blocks[at]:
                if word in blocks and word not in owners:
                    owners[word] = owners[at]
                    reached.append(word)
    return owners


def holders(dump):
    """The bytes of each, and its largest block."""
    blocks = _blocks(*dump)
    held, largest = Counter(), Counter()
    for at, owner in _owners(dump[0], blocks).items():
        if owner not in ("names", "module stand_ins"):
            held[owner] += blocks[at].nbytes
            largest[owner] = max(largest[owner], blocks[at].nbytes)
    return held, largest


def report(board):
    with check.switched_on(board, 200, check.settings_files(fullest(board))) as running:
        running.run(120)
        check.settled(running)
        live = running.live()
        held, largest = holders(running.dump())
    print(f"{live.bytes / KB:.1f} KB live after the planner has run; bytes, and the largest block")
    print(f"{live.names_bytes:6}        {live.names} names")
    for kind in ("module", "object"):
        owners = [(owner, size) for owner, size in held.most_common() if owner.startswith(kind)]
        print(f"{sum(size for _, size in owners):6}        in all {kind}s")
        for owner, size in owners:
            print(f"{size:6} {largest[owner]:6}   {owner.split()[1]}")
    rest = live.bytes - live.names_bytes - held.total()
    print(f"{rest:6}        the rest: littlefs, MicroPython's own, and what a port is charged")

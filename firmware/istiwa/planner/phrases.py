"""Puts the mosque's own phrases before the language's words."""

from istiwa.planner import charset

if False:  # types only
    from collections.abc import Generator
    from typing import Any


def steps(items: "Any", words: list[bytes]) -> "Generator[None, None, None]":
    for entry in items:
        data = (yield from charset.in_steps(entry["text"]))[0].encode()
        for old, new in b";,", b"|/", b"{(", b"})":  # the first of each means something in `words`
            data = data.replace(bytes((old,)), bytes((new,)))
        if data:
            words.insert(0, b"\n" + entry["name"].encode() + b" " + data + b";\n")
        yield

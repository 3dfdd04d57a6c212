"""A job: puts remarks aside on the flash, as the next stage needs their RAM."""

import json

if False:  # types only
    from collections.abc import Generator
    from typing import Any


def steps(remarks: "list[Any]", path: str) -> "Generator[None]":
    """`remarks` comes to hold only `path`; or on a full flash, each as the API's dict."""
    for at, entry in enumerate(remarks):
        if type(entry) is not dict:  # as planner/remarks.py shapes its own
            field, code, text = entry[:3]
            text = field + " " + text
            remarks[at] = {"error": code, "field": field, "values": entry[3:], "message": text}
    if len(remarks) > 1:
        try:
            with open(path, "wb") as file:
                for at, entry in enumerate(remarks):
                    file.write(b", " * bool(at) + json.dumps(entry).encode())
                    yield
            remarks[:] = [path]
        except OSError:
            pass

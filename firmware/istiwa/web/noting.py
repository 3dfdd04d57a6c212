"""A job: puts remarks aside on the flash, as the next stage needs their RAM."""

import json

from istiwa import BadInput
from istiwa.web.values import report

if False:  # types only
    from collections.abc import Generator
    from typing import Any


def steps(remarks: "list[Any]", path: str) -> "Generator[None, None, list[Any]]":
    """Gives a list of `path` alone; or with none, or on a full flash, of the API's dicts."""
    for at, entry in enumerate(remarks):
        if isinstance(entry, BadInput):
            remarks[at] = report(entry)
        elif type(entry) is not dict:  # as planner/remarks.py shapes its own
            field, code, text = entry[:3]
            remarks[at] = report(BadInput(field + " " + text, code, field, entry[3:]))
    if remarks:
        try:
            with open(path, "wb") as file:
                for entry in remarks:
                    file.write(json.dumps(entry).encode() + b"\n")
                    yield
            remarks[:] = [path]
        except OSError:
            pass
    return remarks

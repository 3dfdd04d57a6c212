"""A job: on a full flash, the settings' copy lends its room to a draft.

`writing` makes the copy again, and after a power cut `mending` does.
"""

import os

from istiwa.settings.files import COPY, FILE, seal_of

if False:  # types only
    from collections.abc import Generator


def steps() -> "Generator[None, None, bool]":
    """Only while the other file is whole, and says the same."""
    head, seal = yield from seal_of(FILE)
    if head != seal + b",\n" or (head, seal) != (yield from seal_of(COPY)):
        return False
    os.remove(COPY)
    return True

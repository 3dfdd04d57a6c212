"""A job: on a full flash, the settings' copy lends its room to a draft.

`writing` makes the copy again, and after a power cut `mending` does.
"""

import os

from istiwa.settings.files import COPY, FILE, seal_of, tidy

if False:  # types only
    from collections.abc import Generator


def steps(alone: bool = True) -> "Generator[None, None, bool]":
    """Only while the other file is whole, and says the same. `alone` means that no save is under
    way, so that any draft of the settings was left by a power cut.
    """
    if alone:
        tidy()
    head, seal = yield from seal_of(FILE)
    if head != seal + b",\n" or (head, seal) != (yield from seal_of(COPY)):
        return False
    os.remove(COPY)
    return True

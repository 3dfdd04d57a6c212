"""A job: removes the files in which settings wait to be checked or stored."""

import os

if False:  # types only
    from collections.abc import Generator


def steps(kept: str = "") -> "Generator[None]":
    try:
        for name in os.listdir():
            if name.startswith("~s-") and name != kept:
                os.remove(name)
                yield
    except OSError:
        pass  # they are written over next time

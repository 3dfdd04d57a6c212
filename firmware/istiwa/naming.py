"""A job: has MicroPython take in the names of jobs that are to come, so that they lie together.

It keeps every name for good, in blocks of 128 bytes. Made as each job loads, those would be strewn
among the jobs' code, and cut the free heap into pieces of a few hundred bytes.
"""

from istiwa import asset

if False:  # types only
    from collections.abc import Iterator


def steps(whole: bool) -> "Iterator[None]":
    """The planner's names; if `whole`, a phone's too. build/names.py has the file's form."""
    with open(asset("names.bin"), "rb") as file:
        while (size := file.read(1)) and (size[0] or whole):
            for name in file.read(size[0]).split(b"\0"):
                hasattr(file, name.decode())
            yield

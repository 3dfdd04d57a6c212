"""The names that the jobs' modules hold, for the board's naming.py.

names.bin is runs of names, each run after a byte with its length, and parted by zeros within. An
empty run ends the planner's names, and those that only a phone's visit brings follow.
"""

from collections.abc import Iterator, Mapping
from functools import cache
from itertools import islice

from istiwa.settings.schema import SCHEMA
from istiwa_tools.build import imports

FILE = "names.bin"
_RUN_BYTES = 96  # what the board reads in one turn of its loop
_RARE = "istiwa.settings.mending"  # only for damaged settings


@cache
def names_in(code: bytes) -> tuple[str, ...]:
    """The table at the start of a .mpy file (py/persistentcode.c), less those in every ROM."""
    data = iter(code[4:])

    def number() -> int:
        value = 0
        while (byte := next(data)) > 127:
            value = (value | byte & 127) << 7
        return value | byte

    count, _ = number(), number()
    return tuple(
        bytes(islice(data, length // 2 + 1))[:-1].decode()
        for _ in range(count)
        if not (length := number()) & 1
    )


def _reached(sources: Mapping[str, bytes], job: str, *without: str) -> list[str]:
    """The modules that `job` loads, and those of the jobs that they run."""
    found = imports.load_order(sources, job)
    for module in found:
        for other in imports.jobs_run_by(sources[module]):
            if other not in without:
                found += [name for name in imports.load_order(sources, other) if name not in found]
    return found


def packed(files: Mapping[str, bytes], compiled: Mapping[str, bytes]) -> bytes:
    """From the sources, and the board's compiled modules, each by its path."""
    sources = {imports.module_name(path): source for path, source in files.items()}
    code = {imports.module_name(path[:-4]): content for path, content in compiled.items()}

    def names_of(modules: list[str]) -> Iterator[str]:
        for module in modules:
            if module in code:
                yield from names_in(code[module])

    known = set(names_of(imports.load_order(sources, "istiwa.app")))
    # Opening a display is no part of a plan, and most drivers' names are in a board's ROM.
    planning = _reached(sources, "istiwa.replanning", _RARE, "istiwa.hardware.wiring")
    visiting = _reached(sources, "istiwa.web.service", _RARE) * ("istiwa.web.service" in code)
    data = b""
    for names in [*SCHEMA, *names_of(planning)], names_of(visiting):
        runs = [b""]
        for name in dict.fromkeys(names):
            if name not in known:
                known.add(name)
                runs += [b""] * (len(runs[-1]) > _RUN_BYTES)
                runs[-1] += name.encode() + b"\0"
        data += b"".join(bytes([len(run)]) + run for run in runs if run) + b"\0"
    return data

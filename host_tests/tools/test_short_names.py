import subprocess

import mpy_cross
import pytest

from istiwa_tools.short_names import respelled, unseen_names

PROGRAM = {
    "base.py": b"""
class Base:
    def __init__(self): self._first = "base"
    def first(self): return self._first
""",
    "child.py": b"""
from base import Base
class Child(Base):
    def __init__(self):
        super().__init__()
        self._second = "child"
""",
    "counter.py": b"""
_shared = 5
_hidden = 7
limit = 100
class Counter:
    def __init__(self, start_value, step_size=1):
        self._count, self._peeked, self._by_name = start_value, step_size, "found"
    def _grown(self, limit_of): return lambda: self._count + _hidden + limit_of
    def total(self): return self._grown(limit)()
def capped(limit): return limit
""",
    "start.py": b"""
from child import Child
from counter import Counter, _shared, capped
counter = Counter(1, step_size=2)
print(Child().first(), counter.total(), counter._peeked, getattr(counter, "_by_name"), _shared)
print(capped(3))
""",
}


def test_only_names_that_no_other_module_can_reach_are_unseen():
    unseen = unseen_names(PROGRAM)
    assert unseen["counter.py"] - {"self"} == {
        "_hidden",
        "_count",
        "_grown",
        "start_value",
        "limit_of",
    }
    assert unseen["base.py"] | unseen["child.py"] <= {"self", "__class__"}


@pytest.mark.parametrize("careless", [False, True])
def test_a_respelled_program_runs_the_same_and_a_careless_one_does_not(
    micropython, tmp_path, careless
):
    for name, unseen in unseen_names(PROGRAM).items():
        source, made = tmp_path / name, (tmp_path / name).with_suffix(".mpy")
        source.write_bytes(PROGRAM[name])
        subprocess.run([mpy_cross.mpy_cross, "-s", name, source], check=True)
        source.unlink()
        unseen |= {"_first", "_second"} if careless else set()
        made.write_bytes(respelled(made.read_bytes(), unseen))
    assert b"start_value" not in (tmp_path / "counter.mpy").read_bytes()
    printed = micropython("import sys; sys.path.append(''); import start", cwd=tmp_path)
    assert (printed == "base 108 2 found 5\n3\n") != careless

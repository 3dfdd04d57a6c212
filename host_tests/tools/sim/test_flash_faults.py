"""The simulated flash keeps, loses and refuses what littlefs does."""

import itertools

import pytest

from istiwa_tools.sim import Simulator

SAVE = """
import os
with open("draft", "w") as file:
    file.write("one")
    file.flush()
    print("two", end="", file=file)
os.rename("draft", "kept")
os.remove("old")
"""
WRITE = """
import os
def write(path, *sizes, mode="wb"):
    done = 0
    try:
        with open(path, mode) as file:
            for size in sizes:
                done += file.write(b"a" * size)
    except OSError as error:
        return [error.errno, done]
"""


@pytest.fixture
def sim():
    with Simulator(script="", files={"old": b"o" * 5000}) as sim:
        sim.execute(WRITE)
        yield sim


@pytest.mark.parametrize("by_hand", [False, True])
def test_the_power_can_go_before_each_change(by_hand):
    states = []
    for changes in itertools.count():
        with Simulator(script="" if by_hand else SAVE, files={"old": b"0"}) as sim:
            sim.cut_power_after(changes)
            if by_hand:
                sim.execute(SAVE)
            sim.run(1)
            paths = [sim.flash / name for name in ("draft", "kept", "old")]
            states.append([path.read_text() if path.exists() else None for path in paths])
            if not sim.events_of("power_off"):
                break
            sim.power_on()
            assert len(sim.events_of("boot")) == 2
    assert states == [
        [None, None, "0"],
        ["", None, "0"],
        ["one", None, "0"],
        ["onetwo", None, "0"],
        [None, "onetwo", "0"],
        [None, "onetwo", None],
    ]


def test_a_full_flash_refuses_partway_keeps_the_old_file_and_gains_what_is_removed(sim):
    sim.set(flash="full", flash_room=1)
    assert sim.evaluate("write('old', 4000, 4000)") == [28, 4000]
    assert (sim.flash / "old").read_bytes() == b"o" * 5000
    assert sim.evaluate("write('new', 4000)") is None
    sim.power_cut(1)
    sim.execute(WRITE)
    assert sim.evaluate("write('new', 1, mode='ab')") == [28, 0]
    sim.execute("os.remove('old')")
    assert sim.evaluate("os.statvfs('')[3]") == 2
    assert sim.evaluate("write('more', 8192)") is None


def test_a_failing_flash_can_only_be_read(sim):
    sim.set(flash="failing")
    assert sim.evaluate("write('old', 1), write('new', 1)") == [[5, 0], [5, 0]]
    with pytest.raises(RuntimeError, match="EIO"):
        sim.execute("os.remove('old')")
    assert sim.evaluate("len(open('old').read())") == 5000


def test_a_garbling_flash_spoils_only_what_is_written(sim):
    sim.set(flash="garbling")
    assert sim.evaluate("write('old', 3, mode='ab')") is None
    assert (sim.flash / "old").read_bytes() == b"o" * 5000 + b"a`a"


def test_a_write_takes_as_long_as_its_blocks(sim):
    before = sim.now
    sim.execute("write('old', *[100] * 100)")
    assert (sim.now - before).total_seconds() == pytest.approx(0.153, abs=0.001)

from pathlib import Path
from types import SimpleNamespace

import pytest
from hypothesis import HealthCheck, example, given, settings
from hypothesis import strategies as st

from istiwa.store.log import Log
from istiwa.store.log_text import read_log
from support.mosque import utc_s


@pytest.fixture(autouse=True)
def flash(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def test_entries_carry_utc_only_when_it_is_trusted():
    log = Log()
    log.add("boot", "power")
    log.clock = SimpleNamespace(trusted=True, now_s=lambda: utc_s("2036-03-01 06:05:09"))
    log.failed("gps", OSError(5))
    log.flush()
    assert read_log() == ["time-unknown boot power", "2036-02-29T23:05:09Z error gps OSError(5)"]


def test_a_storm_of_errors_is_bounded_in_ram_in_flash_and_in_writes():
    log, writes = Log(), 0
    for minute in range(10 * 1440):
        log.add("error", f"{minute} " + "x" * 500)
        assert len(log.pending) <= 12
        log.each_minute()
        writes += not log.pending
    assert writes == 2 + 10 * 2
    assert sum(file.stat().st_size for file in Path().iterdir()) < 3 * 4096
    assert read_log()[-1].startswith("time-unknown error 14399")


@given(st.lists(st.tuples(st.integers(0, 900), st.sampled_from(["sync", "wifi"])), max_size=12))
@settings(max_examples=30, suppress_health_check=[HealthCheck.function_scoped_fixture])
@example([(700, "sync")] + [(1, "wifi")] * 2 + [(20, "wifi")] * 2 + [(700, "wifi")] * 3)
def test_no_24_hours_have_more_than_four_writes(entries):
    log, minute, written = Log(), 0, []
    for quiet_min, kind in entries:
        log.add(kind, str(minute))
        for minute in range(minute + 1, minute + quiet_min + 2):  # noqa: B020
            had_entries = bool(log.pending)
            log.each_minute()
            if had_entries and not log.pending:
                written.append(minute)
    assert all(fifth - first >= 1440 for first, fifth in zip(written, written[4:], strict=False))


def test_a_full_heap_loses_an_entry_but_raises_nothing(micropython, tmp_path):
    script = """
import micropython
from istiwa.store.log import Log
from istiwa.store.log_text import read_log
log, error = Log(), OSError(5)
log.add("boot", "power")
micropython.heap_lock()
log.failed("gps", error)
log.each_minute()
micropython.heap_unlock()
log.flush()
print(read_log())
"""
    assert micropython(script, cwd=tmp_path).endswith("['time-unknown boot power']\n")


def test_syncs_alone_are_written_twice_a_day():
    log, writes = Log(), 0
    for minute in range(1440):
        log.add("sync", str(minute))
        log.each_minute()
        writes += not log.pending
    assert writes == 2


def test_a_repeating_fault_does_not_push_out_the_rest():
    log = Log()
    log.add("boot", "watchdog")
    for _ in range(50):
        log.add("error", "rtc")
    assert len(log.pending) == 2


def test_a_failing_flash_keeps_the_entries_and_a_garbled_one_is_still_read():
    Path("log.txt").mkdir()
    Path("log.old").write_bytes(b"boot \xff\nsync\n")
    log = Log()
    log.add("boot", "power")
    log.flush()
    assert (log.pending[0], read_log()) == ("time-unknown boot power", ["boot ?", "sync"])

from pathlib import Path
from types import SimpleNamespace

import pytest

from istiwa.log import Log, read_log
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
    assert writes == 10 * 6
    assert sum(file.stat().st_size for file in Path().iterdir()) < 3 * 4096
    assert read_log()[-1].startswith("time-unknown error 14399")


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
    assert (len(log.pending), read_log()) == (1, ["boot ?", "sync"])

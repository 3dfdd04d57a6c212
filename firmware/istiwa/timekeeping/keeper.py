"""All of timekeeping that stays in RAM: the clock, what is known of it, and when to tend it.

The RTC runs free between rare writes. `record`, which outlives a power cut, says how far it was
ahead of UTC at the last sync and how fast that grows.
"""

from micropython import const

from istiwa import jobs
from istiwa.timekeeping import FIRST_UTC_S
from istiwa.timekeeping.clock import Clock

if False:  # types only
    from collections.abc import Callable
    from typing import Any

    from istiwa.store.files import State
    from istiwa.store.log import Log

_ROUND_MS = const(100_000)
_RETRY_MS = const(2000)
_RETRIES = const(5)
_FIRST_ROUNDS = const(18)  # each is tended, while the crystal's rate is being learned
_ROUNDS_PER_TENDING = const(6)


class Timekeeper:
    def __init__(self, rtc: "dict[str, Any] | None", state: "State", log: "Log") -> None:
        self.clock = Clock()
        self.rtc = rtc  # as rtc.py describes
        self.state = state
        self.log = log
        self.record: dict[str, Any] = {
            "source": "rtc",  # of the last sync; "rtc" is a time that we found there
            "sync_s": 0,
            "error_ms": 1000,  # of that sync
            "ahead_ms": 0,
            "drift_ppb": 0,  # positive: the RTC gains
            "learned_s": 0,
            "good_s": FIRST_UTC_S,  # the last known good time
            "lost": False,  # the RTC's time is wrong, however good it looks
            "stepped_s": 0,  # the sum of all steps; one back is negative
        }
        self.record.update(state.values.get("time", ()), agree=False)
        state.values["time"] = self.record
        self.rtc_ok = False  # it answers
        self.problem = ""  # the RTC's latest since reset: missing, garbage, stopped, behind, jumped
        self.failures = 0
        self.checked_s = 0  # when the clock last met the RTC's edge or a source
        self.write_due = False
        self.wake = jobs.Event()
        self.sync_wanted = jobs.Event()
        self.noted: dict[str, int] = {}  # when each thing that is done once a day was last done

    def ahead_ms(self, utc_s: int) -> int:
        """How far the RTC is ahead of UTC then."""
        record = self.record
        ahead_ms: int = record["ahead_ms"]
        ahead_ms += (utc_s - record["sync_s"]) * record["drift_ppb"] // 1_000_000
        return ahead_ms

    async def run(self, beat: "Callable[[], None]") -> None:
        clock, rounds = self.clock, 0
        while True:
            beat()
            clock.shift(0)
            wait_ms = _RETRY_MS
            try:
                routine = rounds < _FIRST_ROUNDS or not rounds % _ROUNDS_PER_TENDING
                if not rounds:  # beside the first plan, so that neither waits for the other
                    await jobs.run("timekeeping.tend", self)
                elif routine or self.failures or self.write_due:
                    async with jobs.turn:
                        await jobs.run("timekeeping.tend", self)
                rounds += 1
                if not 0 < self.failures <= _RETRIES:
                    wait_ms = _ROUND_MS
            except MemoryError as error:  # the crystal carries on meanwhile
                self.log.failed("time", error)
            if clock.trusted:
                self.record["good_s"] = clock.now_s()
            await jobs.nap(self.wake, wait_ms)

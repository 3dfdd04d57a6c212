"""Keeps the clock on the RTC's second, and decides whether it can be trusted.

The RTC runs free between rare writes. `record`, which outlives a power cut, says how far it was
ahead of UTC at the last sync and how fast that grows.
"""

import asyncio
from time import ticks_diff, ticks_ms

from micropython import const

from istiwa.timekeeping import FIRST_UTC_S
from istiwa.timekeeping.clock import Clock
from istiwa.waiting import nap

if False:  # types only
    from collections.abc import Callable
    from typing import Any

    from istiwa.hardware.ds3231 import DS3231
    from istiwa.store.files import State
    from istiwa.store.log import Log

_ROUND_MS = const(100_000)
_ROUNDS_PER_FOLLOW = const(6)
_RETRY_MS = const(2000)
_FAILURES_REPORTED = const(3)
_EDGE_LEAD_MS = const(25)
_EDGE_POLL_MS = const(4)
_EDGE_POLLS = const(520)  # over two seconds: a write by hand may stretch one
_EDGE_FOUND_MS = const(40)
_JUMP_MS = const(600)
_CRYSTAL_PPM = const(50)
_LEARNED_S = const(604_800)
_DOUBTFUL_MS = const(60_000)
_DAY_S = const(86400)


class Timekeeper:
    def __init__(self, rtc: "DS3231 | None", state: "State", log: "Log") -> None:
        self.clock = Clock()
        self.rtc = rtc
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
        }
        self.record.update(state.values.get("time", ()))
        state.values["time"] = self.record
        self.rtc_ok = rtc is not None
        self.rtc_problem = ""  # the latest since reset: missing, garbage, stopped, behind, jumped
        self.battery = "unknown"  # or ok, replace: whether a time we set was there at reset
        self.failures = 0
        self.checked_s = 0  # when the clock last met the RTC's edge or a source
        self.disputed_ms = 0  # how far off a source says we are, while nothing refutes it
        self.write_due = False
        self.wake = asyncio.Event()
        self.sync_wanted = asyncio.Event()
        self._repair_s = 0
        self._noted: dict[str, int] = {}

    def start(self) -> None:
        """Take the RTC's time, right to half a second until `run` finds its edge."""
        record, clock = self.record, self.clock
        if not self.rtc:
            return
        if record.get("ppm") != self.rtc.tolerance_ppm:  # another kind of chip has been fitted
            record.update(ppm=self.rtc.tolerance_ppm, ahead_ms=0, drift_ppb=0, learned_s=0)
        try:
            rtc_s = self.rtc.read()
        except (OSError, ValueError) as error:
            self.rtc_ok = False
            self.failed(error)
            return
        self.rtc_ok = True
        utc_ms = rtc_s * 1000 + 500 - self.rtc_ahead_ms(rtc_s)
        if record["lost"] or utc_ms < (record["good_s"] - 2) * 1000:
            self.lose("behind")
        else:
            record["sync_s"] = record["sync_s"] or rtc_s
            clock.shift(utc_ms - clock.now_ms())
            clock.trusted = True
            self.battery = "ok"
            self.assess()

    def set_by_hand(self, utc_ms: int, source: str = "phone") -> None:
        """On return the RTC and the flash have it too. Raises BadInput outside 2020–2099."""
        offset_ms = utc_ms - self.clock.now_ms()  # before the import takes its time
        from istiwa.timekeeping.discipline import set_by_hand

        set_by_hand(self, offset_ms, source)

    def rtc_ahead_ms(self, utc_s: int) -> int:
        record = self.record
        ahead_ms: int = record["ahead_ms"]
        ahead_ms += (utc_s - record["sync_s"]) * record["drift_ppb"] // 1_000_000
        return ahead_ms

    def unchecked_ms(self) -> int:
        """What the processor's crystal may have added to the error."""
        if not self.checked_s:
            return 500
        return (self.clock.now_s() - self.checked_s) // (1000 // _CRYSTAL_PPM)

    def error_ms(self) -> int:
        record = self.record
        ppm = self.rtc.tolerance_ppm if self.rtc else 0
        if record["learned_s"] > _LEARNED_S:  # temperature and ageing remain
            ppm //= 2
        error_ms: int = (
            record["error_ms"] + abs(self.clock.now_s() - record["sync_s"]) * ppm // 1000
        )
        return error_ms + self.unchecked_ms()

    def assess(self) -> None:
        clock = self.clock
        clock.doubtful = clock.trusted and max(self.error_ms(), self.disputed_ms) > _DOUBTFUL_MS
        if clock.trusted:
            self.record["good_s"] = clock.now_s()

    def note(self, kind: str, text: str) -> None:
        """Log it, but once a day at most."""
        now_s = self.clock.now_s()
        if abs(now_s - self._noted.get(text, -_DAY_S)) >= _DAY_S:
            if len(self._noted) > 15:
                self._noted.clear()
            self._noted[text] = now_s
            self.log.add(kind, text)

    def failed(self, error: Exception) -> None:
        problem = "missing" if isinstance(error, OSError) else str(error)
        if problem == "stopped":
            self.lose(problem)
            return
        self.failures += 1
        if self.failures >= _FAILURES_REPORTED:
            self.rtc_ok = False
            self.rtc_problem = problem
            self.note("error", "rtc " + problem)

    def lose(self, problem: str) -> None:
        """The RTC's time is wrong. A clock that has been checked since reset knows better."""
        self.rtc_ok = True
        self.failures = 0
        self.rtc_problem = problem
        if not self.checked_s:
            self.clock.trusted = False
            self.battery = "replace" if self.record["sync_s"] else "unknown"
        self.note("trust", "rtc " + problem)
        self.mark_lost()

    def mark_lost(self) -> None:
        if not self.record["lost"]:
            self.record["lost"] = True
            self.save()

    def save(self) -> None:
        try:
            self.state.save()
        except OSError:
            self.note("error", "time not saved")

    async def run(self, beat: "Callable[[], None]") -> None:
        rounds = 0
        while True:
            beat()
            self.clock.shift(0)
            if self.rtc:
                # Follow often at first, while the crystal's rate is being learned.
                await self._tend(self.rtc, rounds < 18 or rounds % _ROUNDS_PER_FOLLOW == 0)
            self.assess()
            rounds += 1
            await nap(self.wake, _RETRY_MS if 0 < self.failures < 6 else _ROUND_MS)

    async def _tend(self, rtc: "DS3231", follow: bool) -> None:
        clock, record = self.clock, self.record
        if not (clock.trusted or record["lost"]):
            self.start()
        if not clock.trusted:
            return
        if record["lost"] and not self.write_due and clock.now_s() > self._repair_s:
            self._repair_s = (
                clock.now_s() + _DAY_S
            )  # a chip that keeps failing would wear the flash
            self.write_due = True
        try:
            if self.write_due:
                from istiwa.timekeeping.discipline import write_on_the_second

                await write_on_the_second(self, rtc)
            elif (follow or self.failures) and not record["lost"]:
                await self.follow()
        except (OSError, ValueError) as error:
            self.failed(error)

    async def follow(self) -> None:
        """Watch the RTC turn its second, and move the clock no more than that proves needed."""
        clock, rtc = self.clock, self.rtc
        assert rtc
        if self.checked_s:
            rtc_ms = self.rtc_ahead_ms(clock.now_s()) + clock.ms_into_second()
            await asyncio.sleep_ms((-rtc_ms - _EDGE_LEAD_MS) % 1000)
        before = ticks_ms()
        first_s = rtc_s = rtc.read()
        for _ in range(_EDGE_POLLS):
            await asyncio.sleep_ms(_EDGE_POLL_MS)
            ticks = ticks_ms()
            if rtc.seems_at(first_s):
                before = ticks
                continue
            window_ms, now_ms = ticks_diff(ticks_ms(), before), clock.now_ms()
            rtc_s = rtc.read()
            if rtc_s != first_s:
                break
        if self.write_due:  # the time was set meanwhile
            return
        if rtc_s == first_s:
            raise ValueError("stopped")
        late_ms = now_ms + self.rtc_ahead_ms(rtc_s) - rtc_s * 1000
        error_ms = -late_ms if late_ms < 0 else min(0, window_ms - late_ms)
        if abs(error_ms) > _JUMP_MS + self.unchecked_ms():
            self.lose("jumped")
            self.wake.set()
            return
        clock.shift(error_ms, self.checked_s and clock.now_s() - self.checked_s)
        self.rtc_ok = True
        if window_ms < _EDGE_FOUND_MS or self.failures >= _FAILURES_REPORTED - 1:
            self.checked_s = clock.now_s()
            self.failures = 0
        else:  # another task held the loop: look again soon
            self.failures += 1

"""A job: keeps the clock on the RTC's second, and finds out what is wrong with the RTC."""

import asyncio
from time import ticks_diff, ticks_ms

from micropython import const

from istiwa import jobs
from istiwa.timekeeping import FIRST_UTC_S, trust
from istiwa.timekeeping.rtc import driver, start

if False:  # types only
    from istiwa.timekeeping.keeper import Timekeeper
    from istiwa.timekeeping.rtc import DS3231

_EDGE_LEAD_MS = const(25)
_EDGE_POLL_MS = const(4)
_EDGE_POLLS = const(520)  # over two seconds: a write by hand may stretch one
_EDGE_SHARP_MS = const(9)
_EDGE_FOUND_MS = const(40)
_EDGE_RETRIES = const(2)
_JUMP_MS = const(600)


async def run(keeper: "Timekeeper") -> None:
    clock, record = keeper.clock, keeper.record
    trust.doubt(keeper)
    if not keeper.rtc:
        return
    rtc = driver(keeper.rtc)
    try:
        if not clock.trusted and (keeper.failures or not keeper.problem):
            _check(keeper, rtc)
        if clock.trusted and not (keeper.write_due or record["lost"]):
            booting = not keeper.checked_s  # when the loop is at its busiest
            if await _follow(keeper, rtc) > _EDGE_SHARP_MS and booting:
                await _follow(keeper, rtc)
        # Daily, as a chip that keeps failing would wear the flash.
        if clock.trusted and (keeper.write_due or (record["lost"] and trust.daily(keeper, "rtc"))):
            keeper.write_due = True
            await jobs.run("timekeeping.write", keeper)
    except (OSError, ValueError) as error:
        trust.failed(keeper, error)
    trust.doubt(keeper)
    if "live" in keeper.rtc:
        await jobs.run("timekeeping.thermometer", keeper.rtc)


def _check(keeper: "Timekeeper", rtc: "DS3231") -> None:
    """Take the RTC's time after all, or find why it has none."""
    record = keeper.record
    problem = "behind"
    try:
        wiped = rtc.read() < FIRST_UTC_S
    except ValueError as error:
        wiped, problem = True, str(error)
        if problem != "stopped":
            raise
    if not wiped:
        keeper.rtc_ok = False
        start(keeper)
        if keeper.clock.trusted:
            return
        if not keeper.rtc_ok:  # noise on the bus, which says nothing of its time
            raise ValueError("garbage")
    # Only a time that we knew to be there can have been lost to the battery.
    elif record["sync_s"] and not record["lost"]:
        record["battery"] = "replace"
    trust.lose(keeper, problem)


async def _follow(keeper: "Timekeeper", rtc: "DS3231") -> int:
    """Watch the RTC turn its second, and move the clock no more than that proves needed.

    Gives the ms within which the turn was seen, or 0 if it was of no use.
    """
    clock = keeper.clock
    if keeper.checked_s:
        rtc_ms = keeper.ahead_ms(clock.now_s()) + clock.ms_into_second()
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
    if keeper.write_due:  # the time was set meanwhile
        return 0
    if rtc_s == first_s:
        trust.lose(keeper, "stopped")
        return 0
    late_ms = now_ms + keeper.ahead_ms(rtc_s) - rtc_s * 1000
    error_ms = -late_ms if late_ms < 0 else min(0, window_ms - late_ms)
    if abs(error_ms) > _JUMP_MS + trust.unchecked_ms(keeper):
        trust.lose(keeper, "jumped")
        return 0
    clock.shift(error_ms, keeper.checked_s and clock.now_s() - keeper.checked_s)
    keeper.rtc_ok = True
    if window_ms < _EDGE_FOUND_MS or keeper.failures >= _EDGE_RETRIES:
        keeper.checked_s = clock.now_s()
        keeper.failures = 0
    else:  # another task held the loop: look again soon
        keeper.failures += 1
    return window_ms

"""A job: writes the clock's time to the RTC, on a second boundary."""

import asyncio
from time import sleep_ms

from micropython import const

from istiwa.timekeeping import trust
from istiwa.timekeeping.rtc import driver

if False:  # types only
    from istiwa.timekeeping.keeper import Timekeeper

_STEP_MS = const(1000)
_ROUGH_MS = const(50)
_LEAD_MS = const(12)
_FAILURES_BEFORE_REPAIR = const(20)


async def run(keeper: "Timekeeper") -> None:
    clock = keeper.clock
    assert keeper.rtc
    try:
        driver(keeper.rtc).read()
    except ValueError:  # don't risk a good time on a noisy bus
        if not keeper.record["lost"] and keeper.failures < _FAILURES_BEFORE_REPAIR:
            raise
    _check(keeper)
    for _ in range(5):
        await asyncio.sleep_ms((-clock.ms_into_second() - _LEAD_MS) % 1000)
        wait_ms = 1000 - clock.ms_into_second()
        if wait_ms <= 2 * _LEAD_MS:
            sleep_ms(wait_ms)  # blocking, so that no other task takes the boundary
            break
    write(keeper)


def _check(keeper: "Timekeeper") -> None:
    """If the power fails between the write and the save, a large correction must not survive."""
    if abs(keeper.ahead_ms(keeper.clock.now_s())) > _STEP_MS:
        trust.mark_lost(keeper)


def write(keeper: "Timekeeper") -> None:
    """At once; the record keeps the part of a second that the RTC can't."""
    clock, record = keeper.clock, keeper.record
    assert keeper.rtc
    _check(keeper)
    now_ms = clock.now_ms()
    now_s = now_ms // 1000
    try:
        driver(keeper.rtc).write(now_s)
    except (OSError, ValueError):
        trust.mark_lost(keeper)
        raise
    unchecked_ms = trust.unchecked_ms(keeper)
    record["ahead_ms"] -= keeper.ahead_ms(now_s) + now_ms % 1000
    record["error_ms"] += unchecked_ms
    record["rough"] = unchecked_ms > _ROUGH_MS
    record["lost"] = keeper.write_due = False
    keeper.checked_s = now_s
    keeper.failures = 0
    keeper.rtc_ok = True
    trust.save(keeper)

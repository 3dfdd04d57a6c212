"""Applies a sync: moves the clock, learns the RTC's drift and writes the RTC."""

import asyncio
from time import sleep_ms

from micropython import const

from istiwa import BadInput
from istiwa.timekeeping import FIRST_UTC_S, LAST_UTC_S

if False:  # types only
    from istiwa.hardware.ds3231 import DS3231
    from istiwa.timekeeping.keeper import Timekeeper

_MEASURED = const(("sntp", "gps"))
_HAND_ERROR_MS = const(1000)
_STEP_MS = const(1000)
_ROUGH_MS = const(50)
_REWRITE_MS = const(250)
_WRITE_LEAD_MS = const(12)
_FAILURES_BEFORE_REPAIR = const(20)
_MEMORY_S = const(31_536_000)  # a year averages the seasons, and still follows ageing
_SHORT_MEMORY_S = const(259_200)


def set_by_hand(keeper: "Timekeeper", offset_ms: int, source: str) -> None:
    if not FIRST_UTC_S <= keeper.clock.now_s() + offset_ms // 1000 < LAST_UTC_S:
        raise BadInput("the time must be in the years 2020 to 2099", "time_range", "utc_ms")
    keeper.record["support"] = 0
    sync(keeper, offset_ms, _HAND_ERROR_MS, source)
    keeper.sync_wanted.set()
    if keeper.rtc:
        try:
            _write(keeper, keeper.rtc)
        except (OSError, ValueError) as error:
            keeper.failed(error)
        keeper.write_due = True  # again, on a second boundary


def sync(keeper: "Timekeeper", offset_ms: int, error_ms: int, source: str) -> None:
    """True time is the clock's plus `offset_ms`, give or take `error_ms`."""
    clock, record, rtc = keeper.clock, keeper.record, keeper.rtc
    was_trusted, earlier_source = clock.trusted, record["source"]
    step = abs(offset_ms) > _STEP_MS or not was_trusted
    span_s = clock.now_s() - record["sync_s"]
    measured = was_trusted and source in _MEASURED and earlier_source in _MEASURED
    on_rtc = keeper.checked_s and keeper.rtc_ok and not (keeper.write_due or record["lost"])
    on_crystal_s = keeper.checked_s and not on_rtc and clock.now_s() - keeper.checked_s
    # Rough: the record misses part of the RTC's offset, which must not be taken for drift.
    was_rough, record["rough"] = record.get("rough"), not on_rtc

    clock.shift(offset_ms, on_crystal_s if measured else 0)
    clock.trusted = True
    now_s = clock.now_s()
    if rtc:
        ahead_ms = keeper.rtc_ahead_ms(now_s - offset_ms // 1000) - (offset_ms if on_rtc else 0)
        if measured and abs(offset_ms) > _STEP_MS + span_s * rtc.tolerance_ppm // 100:
            # No crystal did that. An earlier sync was false, and so may be what it taught.
            record.update(drift_ppb=0, learned_s=0)
        elif measured and on_rtc and not was_rough:
            _learn(keeper, ahead_ms - record["ahead_ms"], span_s, error_ms, _MEMORY_S)
        elif not was_trusted:  # perhaps another chip: let the next syncs outweigh the old ones
            _learn(keeper, 0, 0, 0, _SHORT_MEMORY_S)
        record["ahead_ms"] = ahead_ms
        # Each write costs one to the flash, so allow two days' drift in between.
        astray = abs(ahead_ms) > max(_REWRITE_MS, abs(record["drift_ppb"]) // 6)
        if step or (not record["lost"] and (astray or not on_rtc or earlier_source == "rtc")):
            keeper.write_due = True
            keeper.wake.set()

    record.update(source=source, sync_s=now_s, error_ms=error_ms)
    if source in _MEASURED:
        record["measured_s"] = now_s
    keeper.checked_s = now_s
    keeper.disputed_ms = 0
    keeper.assess()
    if not was_trusted:
        keeper.log.add("sync", source + " set the time")
    elif step:
        keeper.log.add("sync", f"{source} stepped {offset_ms:+} ms")
    else:
        keeper.note("sync", source)
    if step and rtc and not on_rtc:
        keeper.mark_lost()  # the record can't say how wrong the RTC is now
    elif step and not rtc:
        keeper.save()


def _learn(keeper: "Timekeeper", gain_ms: int, span_s: int, error_ms: int, memory_s: int) -> None:
    """Drift is all the gain over all the time, so each sync's error cancels in the next."""
    record = keeper.record
    gain_ms += record["gained_ms"] if record["learned_s"] else 0
    span_s += record["learned_s"]
    if span_s > memory_s * 9 // 8:  # in large steps, lest rounding add up
        gain_ms, span_s = gain_ms * memory_s // span_s, memory_s
    # Until the drift stands out from the source's error, stay near zero.
    noise_s = error_ms * 1000 // record["ppm"] + 1
    drift_ppb = gain_ms * span_s * 1_000_000 // (span_s * span_s + noise_s * noise_s)
    record.update(gained_ms=gain_ms, learned_s=span_s, drift_ppb=drift_ppb)


async def write_on_the_second(keeper: "Timekeeper", rtc: "DS3231") -> None:
    clock = keeper.clock
    try:
        rtc.read()
    except ValueError:  # don't risk a good time on a noisy bus
        if not keeper.record["lost"] and keeper.failures < _FAILURES_BEFORE_REPAIR:
            raise
    _guard(keeper)
    for _ in range(5):
        await asyncio.sleep_ms((-clock.ms_into_second() - _WRITE_LEAD_MS) % 1000)
        wait_ms = 1000 - clock.ms_into_second()
        if wait_ms <= 2 * _WRITE_LEAD_MS:
            sleep_ms(wait_ms)  # blocking, so that no other task takes the boundary
            break
    _write(keeper, rtc)


def _guard(keeper: "Timekeeper") -> None:
    """If the power fails between the write and the save, a large correction must not survive."""
    if abs(keeper.rtc_ahead_ms(keeper.clock.now_s())) > _STEP_MS:
        keeper.mark_lost()


def _write(keeper: "Timekeeper", rtc: "DS3231") -> None:
    clock, record = keeper.clock, keeper.record
    _guard(keeper)
    now_ms = clock.now_ms()
    now_s = now_ms // 1000
    try:
        rtc.write(now_s)
    except (OSError, ValueError):
        keeper.mark_lost()
        raise
    record["ahead_ms"] -= keeper.rtc_ahead_ms(now_s) + now_ms % 1000
    record["error_ms"] += keeper.unchecked_ms()
    record["rough"] = keeper.unchecked_ms() > _ROUGH_MS
    record["lost"] = keeper.write_due = False
    keeper.checked_s = now_s
    keeper.failures = 0
    keeper.rtc_ok = True
    keeper.save()

"""Applies a time that is believed: moves the clock, and learns the RTC's drift."""

from micropython import const

from istiwa.timekeeping import trust

if False:  # types only
    from istiwa.timekeeping.keeper import Timekeeper

_MEASURED = const(("sntp", "gps"))
_STEP_MS = const(1000)
_ROUGH_MS = const(50)
_REWRITE_MS = const(250)
_MEMORY_S = const(31_536_000)  # a year averages the seasons, and still follows ageing
_SHORT_MEMORY_S = const(259_200)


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
    # Nor must the error of a sync that nothing was learned from, as no earlier one cancels it.
    was_rough = was_rough or (record.get("first") and record["error_ms"] > error_ms + _ROUGH_MS)
    record["first"] = True

    clock.shift(offset_ms, on_crystal_s if measured else 0)
    clock.trusted = True
    now_s = clock.now_s()
    if not was_trusted:  # the time that was lost had been at least this fast
        record["stepped_s"] += min(0, now_s - record["good_s"])
    elif step:
        record["stepped_s"] += (offset_ms + 500) // 1000
    if rtc:
        ahead_ms = keeper.ahead_ms(now_s - offset_ms // 1000) - (offset_ms if on_rtc else 0)
        if measured and abs(offset_ms) > _STEP_MS + span_s * record["ppm"] // 100:
            # No crystal did that. An earlier sync was false, and so may be what it taught.
            record.update(drift_ppb=0, learned_s=0)
        elif measured and on_rtc and not (was_rough or record.get("split")):
            _learn(keeper, ahead_ms - record["ahead_ms"], span_s, error_ms, _MEMORY_S)
            record["first"] = False
        elif not was_trusted:  # perhaps another chip: let the next syncs outweigh the old ones
            _learn(keeper, 0, 0, 0, _SHORT_MEMORY_S)
        record["ahead_ms"] = ahead_ms
        # Each write costs one to the flash, so allow two days' drift in between.
        astray = abs(ahead_ms) > max(_REWRITE_MS, abs(record["drift_ppb"]) // 6)
        if step or (not record["lost"] and (astray or not on_rtc or earlier_source == "rtc")):
            keeper.write_due = True
            keeper.wake.set()

    record.update(source=source, sync_s=now_s, good_s=now_s, error_ms=error_ms)
    if source in _MEASURED:
        record["measured_s"] = now_s
    keeper.checked_s = now_s
    trust.doubt(keeper)
    if not was_trusted:
        keeper.log.add("sync", source + " set the time")
    elif step:
        keeper.log.add("sync", f"{source} stepped {offset_ms:+} ms")
    else:
        trust.note(keeper, "sync", source)
    if step and rtc and not on_rtc:
        trust.mark_lost(keeper)  # the record can't say how wrong the RTC is now
    elif step and not rtc:
        trust.save(keeper)


def _learn(keeper: "Timekeeper", offset_ms: int, span_s: int, error_ms: int, limit: int) -> None:
    """Drift is all the gain over all the time, so each sync's error cancels in the next.

    The RTC gained `offset_ms` in `span_s`. About `limit` seconds are remembered.
    """
    record = keeper.record
    gain_ms = offset_ms + (record["gained_ms"] if record["learned_s"] else 0)
    span_s += record["learned_s"]
    if span_s > limit * 9 // 8:  # in large steps, lest rounding add up
        gain_ms, span_s = gain_ms * limit // span_s, limit
    # Until the drift stands out from the source's error, stay near zero.
    noise_s = error_ms * 1000 // record["ppm"] + 1
    drift_ppb = gain_ms * span_s * 1_000_000 // (span_s * span_s + noise_s * noise_s)
    record.update(gained_ms=gain_ms, learned_s=span_s, drift_ppb=drift_ppb)

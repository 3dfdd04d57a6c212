"""A job: takes the time from a few seconds of a GPS module's NMEA stream."""

import asyncio
from time import ticks_diff, ticks_ms

from micropython import const

from istiwa.timekeeping import FIRST_UTC_S, LAST_UTC_S, nmea, trust

if False:  # types only
    from istiwa.app import App
    from istiwa.timekeeping.keeper import Timekeeper
    from istiwa.timekeeping.offer import Heard

_LISTEN_MS = const(5000)
_READ_MS = const(20)
_GAP_MS = const(60)  # of silence, between one second's sentences and the next's
_LINE_BYTES = const(100)  # NMEA allows 82
# With no pulse wired, all we know is that the sentences begin a little after their second.
_LATENCY_MS = const(100)
_ERROR_MS = const(300)
_DAY_MS = const(86_400_000)
_ROLLOVER_MARGIN_S = const(309_657_600)  # half a rollover, in case the last sync was false


async def run(app: "App") -> "Heard":
    """The receiver's time, once two seconds in a row tell the same story; else nothing."""
    uart, keeper = app.board.gps_uart, app.timekeeper
    assert uart and app.gps
    uart.read(uart.any())  # stale
    began = heard = burst = ticks_ms()
    pending, earlier, present = b"", None, False
    while ticks_diff(ticks_ms(), began) < _LISTEN_MS:
        await asyncio.sleep_ms(_READ_MS)
        data = uart.any() and uart.read(uart.any())
        if not data:
            continue
        ticks = ticks_ms()
        if ticks_diff(ticks, heard) > _GAP_MS or ticks_diff(ticks, burst) > 1000:
            burst = ticks
        heard = ticks
        lines = (pending + data).split(b"\n")
        pending = lines.pop()[-_LINE_BYTES:]
        for line in lines:
            sentence = nmea.fields(line) if b"RMC" in line or not present else None
            present = present or bool(sentence)
            utc_ms = nmea.rmc_utc_ms(sentence) if sentence else None
            if utc_ms is None:
                continue
            at_began_ms = utc_ms + _LATENCY_MS - ticks_diff(burst, began)
            if earlier is not None and abs(at_began_ms - earlier) < _ERROR_MS:
                # A late read can only make the time look earlier than it is.
                utc_ms = unrolled_ms(keeper, max(at_began_ms, earlier))
                if utc_ms < LAST_UTC_S * 1000:
                    app.gps.present = True
                    return [(_ERROR_MS, utc_ms, began, "gps")]
            earlier = at_began_ms
    app.gps.present = present
    trust.note(keeper, *(("sync", "gps no fix") if present else ("error", "gps missing")))
    return []


def unrolled_ms(keeper: "Timekeeper", utc_ms: int) -> int:
    """The clock settles the rollover if it agrees on the day; a year set wrongly by hand can't."""
    now_ms = keeper.clock.now_ms()
    true_ms = nmea.unrolled_ms(utc_ms, now_ms - _DAY_MS)
    if keeper.clock.trusted and abs(true_ms - now_ms) <= _DAY_MS:
        return true_ms
    earliest_s = max(FIRST_UTC_S, keeper.record.get("measured_s", 0) - _ROLLOVER_MARGIN_S)
    return nmea.unrolled_ms(utc_ms, earliest_s * 1000)

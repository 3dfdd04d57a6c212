"""Takes the time from a GPS module's NMEA stream, for a few seconds each hour."""

import asyncio
from time import ticks_diff, ticks_ms

from micropython import const

from istiwa.timekeeping import FIRST_UTC_S, LAST_UTC_S, nmea
from istiwa.timekeeping.referee import offer
from istiwa.waiting import nap

if False:  # types only
    from machine import UART

    from istiwa.store.log import Log
    from istiwa.timekeeping.keeper import Timekeeper

_LISTEN_MS = const(5000)
_READ_MS = const(20)
_GAP_MS = const(60)  # of silence, between one second's sentences and the next's
_LINE_BYTES = const(100)  # NMEA allows 82
# With no pulse wired, all we know is that the sentences begin a little after their second.
_LATENCY_MS = const(100)
_ERROR_MS = const(300)
_FIRST_RETRY_S = const(4)
_POLL_S = const(3600)
_EDGE_WAIT_S = const(5)  # a sync says nothing of drift until the RTC's edge is found
_UNTRUSTED_POLL_S = const(30)
_ROLLOVER_MARGIN_S = const(309_657_600)  # half a rollover, in case the last sync was false


class GpsSource:
    def __init__(self, timekeeper: "Timekeeper", uart: "UART", log: "Log") -> None:
        self._keeper = timekeeper
        self._uart = uart
        self.present: bool | None = None  # None until we have listened

    async def run(self) -> None:
        keeper, retry_s = self._keeper, 0
        if keeper.clock.trusted:
            await asyncio.sleep(_EDGE_WAIT_S)
        while True:
            offset_ms = await self._listen()
            if offset_ms is None:
                keeper.note(*(("sync", "gps no fix") if self.present else ("error", "gps missing")))
            if offset_ms is not None and offer(
                keeper, "gps", [(_ERROR_MS, offset_ms, "gps")], True
            ):
                retry_s = 0
            else:
                longest_s = _POLL_S if keeper.clock.trusted else _UNTRUSTED_POLL_S
                retry_s = min(2 * retry_s or _FIRST_RETRY_S, longest_s)
            if await nap(keeper.sync_wanted, (retry_s or _POLL_S) * 1000):
                retry_s = 0  # a time set by hand may be wrong, and need a second look soon

    async def _listen(self) -> int | None:
        """The receiver's time less the clock's, once two seconds in a row tell the same story."""
        uart = self._uart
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
                    self.present = True
                    # A late read can only make the time look earlier than it is.
                    return self._offset_ms(
                        max(at_began_ms, earlier) + ticks_diff(ticks_ms(), began)
                    )
                earlier = at_began_ms
        self.present = present
        return None

    def _offset_ms(self, utc_ms: int) -> int | None:
        keeper = self._keeper
        now_ms = keeper.clock.now_ms()
        # The clock settles the rollover if it agrees on the day; a year set wrongly by hand can't.
        true_ms = nmea.unrolled_ms(utc_ms, now_ms - 86_400_000)
        if not keeper.clock.trusted or abs(true_ms - now_ms) > 86_400_000:
            earliest_s = max(FIRST_UTC_S, keeper.record.get("measured_s", 0) - _ROLLOVER_MARGIN_S)
            true_ms = nmea.unrolled_ms(utc_ms, earliest_s * 1000)
        return true_ms - now_ms if true_ms < LAST_UTC_S * 1000 else None

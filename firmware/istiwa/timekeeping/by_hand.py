"""A job: sets the time from a phone or a laptop."""

from time import ticks_diff, ticks_ms

from micropython import const

from istiwa import BadInput
from istiwa.timekeeping import FIRST_UTC_S, LAST_UTC_S, trust
from istiwa.timekeeping.sync import sync
from istiwa.timekeeping.write import write

if False:  # types only
    from typing import Any

    from istiwa.timekeeping.keeper import Timekeeper

_ERROR_MS = const(1000)


async def run(keeper: "Timekeeper", utc_ms: int, ticks: "Any", source: str) -> None:
    """It was `utc_ms` at those ticks. On return the RTC and the flash have it too."""
    if not FIRST_UTC_S <= utc_ms // 1000 < LAST_UTC_S:
        raise BadInput("the time must be in the years 2020 to 2099", "time_range", "utc_ms")
    keeper.record.update(support=0, heard=[], wary=0, doubt=0, split=False, claim=(None, 0))
    sync(keeper, utc_ms + ticks_diff(ticks_ms(), ticks) - keeper.clock.now_ms(), _ERROR_MS, source)
    keeper.sync_wanted.set()
    if keeper.rtc:
        try:
            write(keeper)
        except (OSError, ValueError) as error:
            trust.failed(keeper, error)
        keeper.write_due = True  # again, on a second boundary
        keeper.wake.set()

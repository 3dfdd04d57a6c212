"""A job: puts what the sources said before the referee, and syncs the clock to its choice."""

from time import ticks_diff, ticks_ms

from istiwa.timekeeping import referee, trust
from istiwa.timekeeping.sync import sync

if False:  # types only
    from typing import Any

    from istiwa.timekeeping.keeper import Timekeeper

    Heard = list[tuple[int, int, Any, str]]  # error in ms, UTC in ms, the ticks then, and who


async def run(keeper: "Timekeeper", source: str, heard: "Heard", complete: bool) -> bool:
    """True if the clock was synced."""
    clock, record = keeper.clock, keeper.record
    # Only now: something else may have set the clock while we waited.
    now_ms, now = clock.now_ms(), ticks_ms()
    samples: list[list[Any]] = [
        [error_ms, utc_ms + ticks_diff(now, ticks) - now_ms, name, now_ms // 1000]
        for error_ms, utc_ms, ticks, name in heard
    ]
    own_ms = trust.error_ms(keeper) if clock.trusted else -1
    chosen = referee.judge(record, now_ms, own_ms, samples, complete)
    for sample in samples:
        if not (chosen and referee.agree(sample, chosen)):
            text = "not believed: " + sample[2]
            if trust.daily(keeper, text):
                keeper.log.add("sync", text)
                keeper.sync_wanted.set()  # hear the other sources now, not within the hour
            if 0 <= 2 * own_ms < abs(sample[1]):
                record["suspect"] = sample[2]  # and still so if a power cut takes the time
        elif sample[2] == record.get("suspect"):
            del record["suspect"]
    if chosen:
        error_ms, offset_ms = chosen[:2]
        if clock.trusted and max(abs(offset_ms), own_ms) < error_ms:
            error_ms, offset_ms = own_ms, 0  # the clock is better than the sample
        for sample in record["heard"]:
            sample[1] -= offset_ms
            sample[3] += offset_ms // 1000
        sync(keeper, offset_ms, error_ms, source)
    if not clock.trusted:  # offsets from a time that means nothing
        record["heard"] = []
    record["doubt"] = referee.doubt(record, clock.now_ms(), trust.error_ms(keeper))
    trust.doubt(keeper)
    return bool(chosen)

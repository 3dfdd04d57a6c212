"""What the page and `istiwa doctor` say about the time."""

from istiwa.timekeeping import trust

if False:  # types only
    from istiwa.timekeeping.keeper import Timekeeper


def report(keeper: "Timekeeper") -> dict[str, object]:
    """The fields are listed in docs/timekeeping.md. None stands for unknown."""
    clock, record = keeper.clock, keeper.record
    synced = record["source"] != "rtc"
    error_ms = trust.doubt(keeper)
    problem = keeper.problem
    if not keeper.rtc:
        rtc = battery = "none"
    elif not keeper.rtc_ok:
        rtc, battery = problem if problem in ("missing", "garbage") else "missing", "unknown"
    else:
        rtc = problem if record["lost"] and problem else "ok"
        battery = record.get("battery", "unknown")
    return {
        "trusted": clock.trusted,
        "doubtful": clock.doubtful,
        "utc_ms": clock.now_ms() if clock.trusted else None,
        "source": record["source"] if clock.trusted else "none",
        "last_sync_s": record["sync_s"] if synced else None,
        "error_ms": error_ms if clock.trusted and synced else None,
        "drift_ppb": record["drift_ppb"] if record["learned_s"] else None,
        "rtc": rtc,
        "rtc_battery": battery,
    }

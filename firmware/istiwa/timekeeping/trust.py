"""How wrong the clock may be, and what the RTC's faults mean for that. Shared by the jobs."""

from micropython import const

if False:  # types only
    from istiwa.timekeeping.keeper import Timekeeper

_FAILURES_REPORTED = const(3)
_CRYSTAL_PPM = const(50)
_LEARNED_S = const(604_800)
_DOUBTFUL_MS = const(60_000)
_DAY_S = const(86400)


def unchecked_ms(keeper: "Timekeeper") -> int:
    """What the processor's crystal may have added to the error."""
    if not keeper.checked_s:
        return 500
    return (keeper.clock.now_s() - keeper.checked_s) // (1000 // _CRYSTAL_PPM)


def error_ms(keeper: "Timekeeper") -> int:
    record = keeper.record
    ppm = record["ppm"] if keeper.rtc else 0
    if record["learned_s"] > _LEARNED_S:  # temperature and ageing remain
        ppm //= 2
    since_ms: int = record["error_ms"] + abs(keeper.clock.now_s() - record["sync_s"]) * ppm // 1000
    return since_ms + unchecked_ms(keeper)


def doubt(keeper: "Timekeeper") -> int:
    """The error in ms, or how far off a source says we are while nothing refutes it.

    This also marks the clock doubtful, or not.
    """
    worst_ms: int = max(error_ms(keeper), keeper.record.get("doubt", 0))
    keeper.clock.doubtful = keeper.clock.trusted and worst_ms > _DOUBTFUL_MS
    return worst_ms


def daily(keeper: "Timekeeper", text: str) -> bool:
    """True once a day at most for each text."""
    now_s = keeper.clock.now_s()
    keeper.noted = {key: at for key, at in keeper.noted.items() if abs(now_s - at) < _DAY_S}
    if text in keeper.noted:
        return False
    keeper.noted[text] = now_s
    return True


def note(keeper: "Timekeeper", kind: str, text: str) -> None:
    if daily(keeper, text):
        keeper.log.add(kind, text)


def failed(keeper: "Timekeeper", error: Exception) -> None:
    problem = "missing" if isinstance(error, OSError) else str(error)
    if problem == "stopped":
        lose(keeper, problem)
        return
    keeper.failures += 1
    if keeper.failures >= _FAILURES_REPORTED:
        keeper.rtc_ok = False
        keeper.problem = problem
        note(keeper, "error", "rtc " + problem)


def lose(keeper: "Timekeeper", problem: str) -> None:
    """The RTC's time is wrong. A clock that has been checked since reset knows better."""
    keeper.rtc_ok = True
    keeper.failures = 0
    keeper.problem = problem
    if not keeper.checked_s:
        keeper.clock.trusted = False
    note(keeper, "trust", "rtc " + problem)
    mark_lost(keeper)


def mark_lost(keeper: "Timekeeper") -> None:
    if not keeper.record["lost"]:
        keeper.record["lost"] = True
        save(keeper)


def save(keeper: "Timekeeper") -> None:
    try:
        keeper.state.save()
    except OSError:
        note(keeper, "error", "time not saved")

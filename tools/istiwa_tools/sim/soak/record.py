"""What a soak saw, what is found in it, and what its checks share."""

from bisect import bisect_right
from collections import Counter
from dataclasses import dataclass, field
from datetime import datetime, timedelta

from istiwa_tools.sim.records import Event
from istiwa_tools.sim.soak.plan import HOUR, Fault, Plan
from istiwa_tools.sim.soak.wear import Wear

SAMPLED_S = 6  # trust is sampled this long before and after each adzan


@dataclass
class Record:
    """All that was seen. Times are seconds from the start."""

    start: datetime
    days: int
    plan: Plan
    adzans: list[tuple[float, str]]
    events: list[Event] = field(default_factory=list)
    trusted: dict[float, bool] = field(default_factory=dict)  # by adzan: on both sides of it
    heap: list[tuple[int, int]] = field(default_factory=list)  # daily: the boot's number, bytes
    slots: dict[float, str] = field(default_factory=dict)  # istiwa-slot, by each update's end
    settings: dict[int, bytes] = field(default_factory=dict)  # the file, by the events till then
    wear: dict[str, Wear] = field(default_factory=dict)  # by port

    def time_s(self, event: Event) -> float:
        return (event.time - self.start).total_seconds()


@dataclass
class Verdict:
    findings: list[tuple[str, str]] = field(default_factory=list)  # kind, and what happened
    adzans: Counter[str] = field(default_factory=Counter)  # sounded, unpowered, untrusted, misled
    updates: Counter[str] = field(default_factory=Counter)  # by outcome
    bells: int = 0
    worst_error_s: float = 0.0
    normal_days: int = 0
    most_normal_writes: int = 0
    most_writes: int = 0
    heap_days: int = 0
    heap_growth_bytes: int = 0


def during(faults: list[Fault], time_s: float) -> Fault | None:
    """`faults` are in order, and don't overlap."""
    at = bisect_right(faults, time_s, key=lambda fault: fault.start_s)
    return faults[at - 1] if at and time_s <= faults[at - 1].end_s else None


class Checks:
    def __init__(self, record: Record, verdict: Verdict) -> None:
        self._record, self.verdict = record, verdict
        self._faults = sorted(record.plan.faults, key=lambda fault: fault.start_s)

    def _of_kind(self, kind: str) -> list[Fault]:
        return [fault for fault in self._faults if fault.kind == kind]

    def _find(self, kind: str, time_s: float, text: str) -> None:
        when = (self._record.start + timedelta(seconds=time_s)).isoformat(" ", "seconds")
        faults = [
            str(fault.detail or fault.conditions or fault.kind)
            for fault in self._record.plan.faults
            if fault.start_s - SAMPLED_S < time_s < fault.end_s + HOUR
        ]
        context = f" (faults: {', '.join(faults)})" if faults else ""
        self.verdict.findings.append((kind, f"{when}: {text}{context}"))

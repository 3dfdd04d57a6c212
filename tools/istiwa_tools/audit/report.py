"""An audit's findings, gravest first, as text or JSON."""

import json
import statistics
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

from istiwa.hisab import TIMES
from istiwa.hisab.fixed import MINUTE
from istiwa_tools.audit.causes import Cause, likely_causes
from istiwa_tools.audit.differences import DEADLINES, Difference, Verdict
from istiwa_tools.audit.sites import Site
from istiwa_tools.reports.notation import clock, signed


@dataclass(frozen=True)
class TimeFinding:
    """One of the eight times, over all its days."""

    differences: list[Difference]

    @property
    def worst(self) -> Difference:
        return min(self.differences, key=_gravity)

    @property
    def label(self) -> str:
        worst = self.worst
        if worst.verdict == Verdict.UNSAFE:
            return "too late" if worst.reading.time in DEADLINES else "too early"
        if worst.verdict == Verdict.OFF:
            return "late" if worst.minutes > 0 else "early"
        return "thin margin" if worst.verdict == Verdict.THIN else "ok"


@dataclass(frozen=True)
class Findings:
    """One timetable or clock."""

    name: str
    site: Site | None
    times: list[TimeFinding]
    causes: list[Cause]

    @property
    def faulty(self) -> bool:
        return self.times[0].worst.verdict <= Verdict.OFF

    @property
    def worst_min(self) -> int:
        return max(abs(d.minutes) for time in self.times for d in time.differences)


def _gravity(difference: Difference) -> tuple[int, int]:
    return difference.verdict, -abs(difference.minutes)


def findings_of(
    differences: Sequence[Difference], settings_at: Callable[[Site | None], dict[str, Any]]
) -> list[Findings]:
    groups: dict[tuple[str, Site | None], list[Difference]] = {}
    for difference in differences:
        groups.setdefault((difference.reading.group, difference.reading.site), []).append(
            difference
        )
    found = []
    for (name, site), group in groups.items():
        group.sort(key=lambda difference: difference.reading.date)
        columns = ([d for d in group if d.reading.time == time] for time in TIMES)
        times = sorted(map(TimeFinding, filter(None, columns)), key=lambda t: _gravity(t.worst))
        found.append(Findings(name, site, times, likely_causes(group, settings_at(site))))
    return sorted(found, key=lambda findings: (_gravity(findings.times[0].worst), findings.name))


def _clock(minute: float) -> str:
    return clock(int(minute) % 1440 * MINUTE)


def _line(time: TimeFinding) -> str:
    worst, minutes = time.worst, [difference.minutes for difference in time.differences]
    span = " to ".join(signed(end, tenths=False) for end in sorted({min(minutes), max(minutes)}))
    label = time.label.upper() if worst.verdict == Verdict.UNSAFE else time.label
    line = f"  {label:<11}  {worst.reading.time:<7}  {span + ' min':>14}"
    if worst.verdict == Verdict.RIGHT:
        return line
    line += f"  {_clock(worst.expected_min + worst.minutes)} for {_clock(worst.expected_min)}"
    if worst.verdict != Verdict.OFF and worst.reading.time != "imsak":
        line += f" (the sun: {_clock(worst.true_s / 60)}:{int(worst.true_s) % 60:02})"
    if len(minutes) > 1:
        alike = sum(difference.verdict == worst.verdict for difference in time.differences)
        line += f" on {worst.reading.date}; {alike} of {len(minutes)} days"
    return line


def _printable(text: str) -> str:
    return "".join(character if character.isprintable() else "?" for character in text)


def as_text(found: Sequence[Findings], reference: str) -> str:
    lines = [f"Against {reference}. A difference is the file's time minus the right one."]
    for findings in found:
        days = sorted({d.reading.date for time in findings.times for d in time.differences})
        span = f"{len(days)} days, {days[0]} to {days[-1]}" if len(days) > 1 else str(days[0])
        verdict = "FAULT" if findings.faulty else "no fault"
        off = f"up to {findings.worst_min} min off" if findings.worst_min else "equal to the minute"
        name = _printable(findings.name) or "The file"
        name += f" at {findings.site}" if findings.site else ""
        lines += ["", f"{name} ({span}): {verdict}, {off}", *map(_line, findings.times)]
        lines += [f"  Likely cause: {_printable(cause.text)}." for cause in findings.causes]
    if any(findings.times[0].worst.verdict == Verdict.UNSAFE for findings in found):
        lines += ["", "Times in capitals can invalidate a prayer or a fast: correct those first."]
    if len(found) > 1:
        lines += ["", f"{sum(f.faulty for f in found)} of {len(found)} have a fault."]
    return "\n".join(lines)


def _time_as_json(time: TimeFinding) -> dict[str, Any]:
    minutes = [difference.minutes for difference in time.differences]
    return {
        "time": time.worst.reading.time,
        "verdict": time.label,
        "worst_min": time.worst.minutes,
        "mean_min": round(statistics.fmean(minutes), 2),
        "days": [
            {
                "date": d.reading.date.isoformat(),
                "shown": _clock(d.expected_min + d.minutes),
                "expected": _clock(d.expected_min),
                "difference_min": d.minutes,
                "where": d.reading.place,
            }
            for d in time.differences
        ],
    }


def as_json(found: Sequence[Findings], reference: str) -> str:
    audits = [
        {
            "name": findings.name,
            "point": findings.site and [findings.site.latitude, findings.site.longitude],
            "fault": findings.faulty,
            "worst_min": findings.worst_min,
            "times": list(map(_time_as_json, findings.times)),
            "causes": [{"kind": cause.kind, "text": cause.text} for cause in findings.causes],
        }
        for findings in found
    ]
    return json.dumps({"reference": reference, "audits": audits}, indent=1, ensure_ascii=False)

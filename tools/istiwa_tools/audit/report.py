"""An audit's findings, gravest first, as text or JSON."""

import datetime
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
from istiwa_tools.phrases import phrase, time_name
from istiwa_tools.reports.notation import clock, signed

_LABELS = ("too early", "too late", "early", "late", "thin margin", "ok")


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

    @property
    def verdict_text(self) -> str:
        text = _label_text(self.label)
        return text.upper() if self.worst.verdict == Verdict.UNSAFE else text

    def span_text(self, write: Callable[[int], str]) -> str:
        minutes = [difference.minutes for difference in self.differences]
        ends = [write(end) for end in sorted({min(minutes), max(minutes)})]
        return phrase("audit.range", *ends) if ends[1:] else ends[0]


@dataclass(frozen=True)
class Findings:
    """One timetable or clock."""

    name: str
    site: Site | None
    times: list[TimeFinding]
    causes: list[Cause]

    @property
    def faulty(self) -> bool:
        return self.verdict <= Verdict.OFF

    @property
    def verdict(self) -> Verdict:
        return self.times[0].worst.verdict

    @property
    def differences(self) -> list[Difference]:
        return [difference for time in self.times for difference in time.differences]

    @property
    def days(self) -> list[datetime.date]:
        return sorted({difference.reading.date for difference in self.differences})

    @property
    def worst_min(self) -> int:
        return max(abs(difference.minutes) for difference in self.differences)

    @property
    def extent_text(self) -> str:
        return phrase("audit.up_to", self.worst_min) if self.worst_min else phrase("audit.equal")


def _label_text(label: str) -> str:
    return phrase("audit." + label.replace(" ", "_"))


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


def minute_of_day(minute: float) -> str:
    return clock(int(minute) % 1440 * MINUTE)


def _line(time: TimeFinding) -> str:
    worst, count = time.worst, len(time.differences)
    span = phrase("audit.minutes", time.span_text(lambda end: signed(end, tenths=False)))
    # Columns as wide as the language needs, so that one mosque's line up with the next's.
    label = time.verdict_text.ljust(max(len(_label_text(label)) for label in _LABELS))
    name = time_name(worst.reading.time).ljust(max(len(time_name(each)) for each in TIMES))
    widest_span = phrase("audit.minutes", phrase("audit.range", "-10", "+10"))
    line = f"  {label}  {name}  {span.rjust(len(widest_span))}"
    if worst.verdict == Verdict.RIGHT:
        return line
    shown, expected = (
        minute_of_day(worst.expected_min + worst.minutes),
        minute_of_day(worst.expected_min),
    )
    line += "  " + phrase("audit.shown_for", shown, expected)
    if worst.verdict != Verdict.OFF and worst.reading.time != "imsak":
        sun = f"{minute_of_day(worst.true_s / 60)}:{int(worst.true_s) % 60:02}"
        line += " " + phrase("audit.by_the_sun", sun)
    if count > 1:
        alike = sum(difference.verdict == worst.verdict for difference in time.differences)
        line += " " + phrase("audit.on_days", worst.reading.date, alike, count)
    return line


def _printable(text: str) -> str:
    return "".join(character if character.isprintable() else "?" for character in text)


def as_text(found: Sequence[Findings], reference: str) -> str:
    lines = [phrase("audit.against", reference)]
    for findings in found:
        days = findings.days
        span = phrase("audit.days", len(days), days[0], days[-1]) if days[1:] else str(days[0])
        verdict = phrase("audit.fault" if findings.faulty else "audit.no_fault")
        name = _printable(findings.name) or phrase("audit.the_file")
        name = phrase("audit.at", name, findings.site) if findings.site else name
        lines += ["", f"{name} ({span}): {verdict}, {findings.extent_text}"]
        lines += map(_line, findings.times)
        lines += ["  " + phrase("audit.cause", _printable(cause.text)) for cause in findings.causes]
    if any(findings.verdict == Verdict.UNSAFE for findings in found):
        lines += ["", phrase("audit.capitals")]
    if len(found) > 1:
        lines += ["", phrase("audit.faulty", sum(f.faulty for f in found), len(found))]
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
                "shown": minute_of_day(d.expected_min + d.minutes),
                "expected": minute_of_day(d.expected_min),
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

"""An audit as a record to print and sign (berita acara), with the corrected table attached.

Several mosques get a summary, and then each its own record, to be handed to its takmir.
"""

import calendar
import datetime
import itertools
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any

from istiwa import BadInput
from istiwa.hisab import TIMES
from istiwa.hisab.schedule import Timetable
from istiwa_tools import dates
from istiwa_tools.audit import charts
from istiwa_tools.audit.differences import Difference, Verdict
from istiwa_tools.audit.readings import Reading
from istiwa_tools.audit.report import Findings, TimeFinding, minute_of_day
from istiwa_tools.audit.sites import Site
from istiwa_tools.phrases import language, phrase, time_name, words
from istiwa_tools.reports import sheet_notes
from istiwa_tools.reports.document import (
    Abreast,
    Block,
    Cell,
    Document,
    Heading,
    Marked,
    Picture,
    Signatures,
    Table,
)
from istiwa_tools.reports.notation import one_line, plus_minus
from istiwa_tools.reports.schedule import kept_times, starred_times

MAX_MOSQUES = 300
_WHOLE_MONTHS = 24  # a file that spans more is corrected only on its own days
_WIDTH_INCHES = 7.1
_GAP = "…" * 9


@dataclass(frozen=True)
class Visit:
    name: str  # of the mosque, or of the district
    file: str
    sun: str
    tolerance_min: int
    notes: Sequence[str]
    timetable_at: Callable[[Site | None], Timetable]

    def settings(self, findings: Findings) -> dict[str, Any]:
        return self.timetable_at(findings.site).settings | {"language": language()}


def check_size(readings: Sequence[Reading]) -> None:
    count = len({(reading.group, reading.site) for reading in readings})
    if count > MAX_MOSQUES:
        raise BadInput(f"html takes {MAX_MOSQUES} mosques at most, not {count}: split the file")


def _say(key: str, *values: object) -> str:
    return phrase(f"record.{key}", *values)


def _date(date: datetime.date) -> str:
    return f"{date.day} {words().months[date.month - 1]} {date.year}"


def _sentence(text: str) -> str:
    return one_line(text[:1].upper() + text[1:]) + "."


def _style(verdict: Verdict) -> str:
    return verdict.name.lower()


def _in_period(findings: Findings) -> list[Difference]:
    """Without a perpetual table's 29 February, where that had to be judged in an earlier year."""

    def is_leap_day(reading: Reading) -> bool:
        return not reading.written.year and (reading.date.month, reading.date.day) == (2, 29)

    every = findings.differences
    years = {d.reading.date.year for d in every if not is_leap_day(d.reading)}
    return [d for d in every if d.reading.date.year in years] or every


def _facts(rows: dict[str, str]) -> Table:
    return Table(
        [(Marked(_say(key), "label"), Marked(one_line(text), "name")) for key, text in rows.items()]
    )


def _place(settings: dict[str, Any]) -> str:
    parts = settings["place"], sheet_notes.position(settings), settings["zone"]
    return " · ".join(filter(None, parts))


def _checked(visit: Visit, differences: Sequence[Difference]) -> str:
    days = sorted({d.reading.date for d in differences})
    first, last = _date(days[0]), _date(days[-1])
    return f"{visit.file} · {phrase('audit.days', len(days), first, last) if days[1:] else first}"


def _conclusion(findings: Findings, tolerance_min: int) -> Marked:
    if findings.verdict == Verdict.UNSAFE:
        unsafe = {d.reading.time for d in findings.differences if d.verdict == Verdict.UNSAFE}
        names = ", ".join(time_name(time) for time in TIMES if time in unsafe)
        return Marked(_say("unsafe", findings.worst_min, names), "unsafe")
    if findings.faulty:
        return Marked(_say("off", findings.worst_min, tolerance_min), "off")
    return Marked(_say("right", findings.extent_text), "right")


def _results(findings: Findings) -> Table:
    several_days = len(findings.days) > 1

    def row(time: TimeFinding) -> list[Cell]:
        worst, wrong = time.worst, sum(d.verdict <= Verdict.OFF for d in time.differences)
        instance = [
            _date(worst.reading.date),
            minute_of_day(worst.expected_min + worst.minutes),
            minute_of_day(worst.expected_min),
        ]
        return [
            time_name(worst.reading.time),
            Marked(time.verdict_text, _style(worst.verdict)),
            time.span_text(plus_minus),
            _say("of", wrong, len(time.differences)),
            *(instance if worst.minutes or not several_days else "–" * len(instance)),
        ]

    keys = "time", "result", "difference", "days_wrong", "worst_day", "shown", "expected"
    kept = range(len(keys)) if several_days else (0, 1, 2, 5, 6)
    times = sorted(findings.times, key=lambda time: TIMES.index(time.worst.reading.time))
    return Table(
        [[cells[at] for at in kept] for cells in map(row, times)], [_say(keys[at]) for at in kept]
    )


def _chart(differences: Sequence[Difference], tolerance_min: int) -> Picture:
    by_time = {time: [d for d in differences if d.reading.time == time] for time in TIMES}
    columns = {time: column for time, column in by_time.items() if column}
    if len({d.reading.date for d in differences}) == 1:
        draw, height = charts.on_one_day, 1.5
    else:
        draw, height = charts.through_the_year, 1.3 + 0.3 * charts.rows_for(columns)
    filled = partial(draw, columns=columns, tolerance_min=tolerance_min)
    return Picture(_say("chart"), filled, (_WIDTH_INCHES, height))


def _notes(notes: Sequence[str]) -> list[Block]:
    text = " ".join(map(_sentence, notes))
    return [Marked(f"{words().say('notes')}: {text}", "small")] if notes else []


def _signatures(*keys: str) -> Signatures:
    signers = [(_say(key), "" if key == "takmir" else _say("staff_number")) for key in keys]
    return Signatures(_say("closing"), signers)


def _corrected_days(differences: Sequence[Difference]) -> list[datetime.date]:
    days = sorted({d.reading.date for d in differences})
    first, last = days[0], days[-1]
    if 12 * (last.year - first.year) + last.month - first.month >= _WHOLE_MONTHS:
        return days
    first = first.replace(day=1)
    last = last.replace(day=calendar.monthrange(last.year, last.month)[1])
    return [first + datetime.timedelta(day) for day in range((last - first).days + 1)]


def _corrected(name: str, findings: Findings, visit: Visit) -> Document:
    timetable, differences = visit.timetable_at(findings.site), _in_period(findings)
    wrong = {(d.reading.date, d.reading.time): d for d in differences if d.verdict != Verdict.RIGHT}
    days = {n: timetable.day(n) for n in map(dates.to_day, _corrected_days(differences))}
    listed = {*kept_times(days), *(d.reading.time for d in differences)}
    times = [time for time in TIMES if time in listed]

    def row(date: datetime.date) -> list[Cell]:
        number = dates.to_day(date)
        cells: list[Cell] = [str(date.day)]
        for time, text in zip(
            TIMES, starred_times(timetable, number, days[number], False), strict=True
        ):
            if was := wrong.get((date, time)):
                cells.append(Marked(text, _style(was.verdict)))
            elif time in listed:
                cells.append(text)
        return cells

    head = [words().say("short_date"), *map(time_name, times)]
    by_month = itertools.groupby(map(dates.from_day, days), lambda date: (date.year, date.month))
    whose = name and f" · {name}"  # for the pages after the first
    tables = [
        Table(list(map(row, month)), head, f"{words().months[number - 1]} {year}{whose}")
        for (year, number), month in by_month
    ]
    key = [_say("corrected_key")]
    key += [words().say("estimated_note")] * any(day.estimated for day in days.values())
    subtitle = " · ".join(filter(None, (name, _place(visit.settings(findings)))))
    return Document(
        language(), _say("corrected"), subtitle, [Marked(" ".join(key), "small"), Abreast(tables)]
    )


def _record(name: str, findings: Findings, visit: Visit, notes: Sequence[str]) -> Document:
    settings, differences = visit.settings(findings), _in_period(findings)
    other_sun = [phrase("workbench.sun", visit.sun)] * (visit.sun != "lean")
    facts = {
        "mosque": name or _GAP,
        "place": _place(settings),
        "checked": _checked(visit, differences),
        "reference": " ".join(map(_sentence, sheet_notes.method_notes(settings) + other_sun)),
    }
    causes = " ".join(_sentence(cause.text) for cause in findings.causes)
    action = {Verdict.THIN: "widen", Verdict.RIGHT: "keep"}.get(findings.verdict, "replace")
    advice = ({"causes": causes} if causes else {}) | {"action": _say(action)}
    blocks: list[Block] = [
        _say("opening"),
        _facts(facts),
        Heading(_say("findings")),
        _conclusion(findings, visit.tolerance_min),
        _results(findings),
        Marked(_say("key", visit.tolerance_min), "small"),
        _chart(differences, visit.tolerance_min),
        _facts(advice),
        *_notes([*notes, *sheet_notes.place_notes(settings)]),
        _signatures("takmir", "officer", "head"),
    ]
    attached = [_corrected(name, findings, visit)] if findings.verdict != Verdict.RIGHT else []
    return Document(language(), _say("title"), _say("number"), blocks, attached)


def _district_conclusion(found: Sequence[Findings]) -> Marked:
    faulty = sum(findings.faulty for findings in found)
    if unsafe := sum(findings.verdict == Verdict.UNSAFE for findings in found):
        return Marked(_say("district_unsafe", faulty, len(found), unsafe), "unsafe")
    if faulty:
        return Marked(_say("district_off", faulty, len(found)), "off")
    return Marked(_say("district_right", len(found)), "right")


def _name(findings: Findings) -> str:
    return one_line(findings.name) or str(findings.site or phrase("audit.the_file"))


def _summary_row(number: int, findings: Findings) -> list[Cell]:
    gravest = findings.times[0]
    result = gravest.verdict_text
    if findings.verdict != Verdict.RIGHT:
        result = f"{time_name(gravest.worst.reading.time)} {result}"
    return [
        str(number),
        Marked(_name(findings), "name"),
        Marked(result, _style(findings.verdict)),
        Marked(TimeFinding(findings.differences).span_text(plus_minus), "figure"),
        Marked(" ".join(_sentence(cause.text) for cause in findings.causes), "small"),
    ]


def document(found: Sequence[Findings], visit: Visit) -> Document:
    if len(found) == 1:
        return _record(one_line(visit.name or found[0].name), found[0], visit, visit.notes)
    # Angles and margins vary with the place, and are in each mosque's own record.
    methods = (sheet_notes.method_title(visit.settings(findings)) for findings in found)
    facts = {
        "district": visit.name or visit.settings(found[0])["place"] or _GAP,
        "checked": _checked(visit, [d for findings in found for d in _in_period(findings)]),
        "reference": "; ".join(dict.fromkeys(methods)),
    }
    head = [_say(key) for key in ("serial", "mosque", "result", "difference", "causes")]
    blocks: list[Block] = [
        _say("district_opening", len(found)),
        _facts(facts),
        Heading(_say("findings")),
        _district_conclusion(found),
        Table(list(itertools.starmap(_summary_row, enumerate(found, 1))), head),
        Marked(_say("key", visit.tolerance_min), "small"),
        Picture(
            _say("district_chart"), partial(charts.district, found=found), (_WIDTH_INCHES, 1.6)
        ),
        *_notes(visit.notes),
        _signatures("officer", "head"),
    ]
    records = [_record(_name(findings), findings, visit, []) for findings in found]
    return Document(language(), _say("title"), _say("summary", _say("number")), blocks, records)

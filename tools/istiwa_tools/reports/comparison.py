"""Timetables side by side, each with its difference from the first: by date, or over a year."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from rich.text import Text

from istiwa.hisab import TIMES
from istiwa.hisab.fixed import MINUTE
from istiwa.hisab.schedule import Timetable
from istiwa_tools import dates
from istiwa_tools.phrases import figures, phrase, time_name, words
from istiwa_tools.reports import terminal
from istiwa_tools.reports.notation import signed
from istiwa_tools.reports.schedule import shown_times, starred_times, utc_ms

_BARS = "▁▂▃▄▅▆▇█"
_DAYS_PER_BAR = 7
_CSV_COLUMNS = ("date", "name", "base", "unit", *TIMES, *(f"{time}_diff" for time in TIMES))


@dataclass(frozen=True)
class Comparison:
    title: str
    timetables: dict[str, Timetable]  # the first is the one that the others are set against
    raw: bool  # in seconds before margin and rounding, rather than in the minutes shown

    @property
    def base(self) -> str:
        return next(iter(self.timetables))

    @property
    def caption(self) -> str:
        key = "workbench.in_seconds" if self.raw else "workbench.in_minutes"
        return phrase(key, self.title, self.base)

    def _times_ms(self, timetable: Timetable, number: int, smooth: bool) -> list[int]:
        day, method = timetable.day(number), timetable.method
        if self.raw or not smooth:
            return utc_ms(number, day, self.raw)
        # As shown, but with the seconds that rounding drops.
        parts = zip(utc_ms(number, day, raw=False), day.raw_ms, method.rounding, strict=True)
        return [shown_ms + (raw_ms + rounding) % MINUTE for shown_ms, raw_ms, rounding in parts]

    def differences(
        self, days: Sequence[int], smooth: bool = False
    ) -> dict[str, dict[str, list[float]]]:
        """Name, then time, then a value for each day; `smooth` averages the rounding out."""
        unit_ms = 1000 if self.raw else MINUTE
        base, *others = (
            [self._times_ms(timetable, number, smooth) for number in days]
            for timetable in self.timetables.values()
        )
        return {
            name: {
                time: [(a[at] - b[at]) / unit_ms for a, b in zip(other, base, strict=True)]
                for at, time in enumerate(TIMES)
            }
            for name, other in zip(list(self.timetables)[1:], others, strict=True)
        }

    def _rows(self, days: Sequence[int]) -> Iterator[tuple[int, str, Timetable, list[str]]]:
        """Day by day, each timetable with its eight differences."""
        differences = self.differences(days)
        for at, number in enumerate(days):
            for name, timetable in self.timetables.items():
                apart = [differences[name][time][at] if name != self.base else 0 for time in TIMES]
                yield number, name, timetable, [signed(value, self.raw) for value in apart]

    def for_days(self, days: Sequence[int]) -> str:
        first = int(self.raw)  # before rounding, imsak only repeats subuh
        rows: list[list[str | Text]] = [["", "", *map(time_name, TIMES[first:])]]
        for number, name, timetable, apart in self._rows(days):
            times = starred_times(timetable, number, timetable.day(number), self.raw)
            cells = [
                Text.assemble(figures(time), (f" {figures(by)}" * (by != "0"), "yellow"))
                for time, by in zip(times, apart, strict=True)
            ]
            rows.append([str(dates.from_day(number)) * (name == self.base), name, *cells[first:]])
        table = terminal.table(rows if len(days) > 1 else [row[1:] for row in rows])
        return f"{self.caption}\n\n{table}" + f"{phrase('workbench.estimated')}\n" * ("*" in table)

    def records(self, days: Sequence[int]) -> Iterator[list[str]]:
        for number, name, timetable, apart in self._rows(days):
            times = shown_times(timetable, number, timetable.day(number), self.raw).values()
            about = str(dates.from_day(number)), name, self.base, "s" if self.raw else "min"
            yield [*about, *times, *(by.removeprefix("+") for by in apart)]

    def has_estimates(self, days: Sequence[int]) -> bool:
        return any(one.day(day).estimated for one in self.timetables.values() for day in days)

    def for_year(self, days: range) -> str:
        weeks = range(0, len(days), _DAYS_PER_BAR)
        months = [dates.from_day(days[week]) for week in weeks]
        initials = [name[0] for name in words().months]
        axis = "".join(initials[d.month - 1] if d.day <= _DAYS_PER_BAR else " " for d in months)
        rows = [["", "", phrase("workbench.least"), axis, phrase("workbench.most")]]
        for name, by_time in self.differences(days).items():
            for time in TIMES[1:]:
                values = by_time[time]
                least, most = min(values), max(values)
                means = [_mean(values[week : week + _DAYS_PER_BAR]) for week in weeks]
                bars = "".join(_bar(mean, least, most) for mean in means)
                ends = [figures(signed(end, self.raw)) for end in (least, most)]
                rows.append([name * (time == TIMES[1]), time_name(time), ends[0], bars, ends[1]])
        return f"{self.caption}\n\n{terminal.table(rows, '<<><>')}"


def as_csv(comparisons: list[Comparison], days: Sequence[int]) -> str:
    records = [record for comparison in comparisons for record in comparison.records(days)]
    return "".join(",".join(record) + "\n" for record in [_CSV_COLUMNS, *records])


def _mean(values: list[float]) -> float:
    return sum(values) / len(values)


def _bar(value: float, least: float, most: float) -> str:
    if most - least < 0.05:
        return "─"
    return _BARS[round((value - least) / (most - least) * (len(_BARS) - 1))]

"""Timetables side by side, each with its difference from the first: for a day, or over a year."""

from dataclasses import dataclass

from istiwa.hisab import TIMES
from istiwa.hisab.fixed import MINUTE
from istiwa.hisab.schedule import Timetable
from istiwa_tools import dates
from istiwa_tools.reports.notation import columns, signed
from istiwa_tools.reports.schedule import ESTIMATED_NOTE, starred_times, utc_ms

_BARS = "▁▂▃▄▅▆▇█"
_DAYS_PER_BAR = 7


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
        unit = "seconds before margin and rounding" if self.raw else "minutes"
        return f"{self.title}: difference from {self.base}, in {unit}"

    def _times_ms(self, timetable: Timetable, number: int, smooth: bool) -> list[int]:
        day, method = timetable.day(number), timetable.method
        if self.raw or not smooth:
            return utc_ms(number, day, self.raw)
        # As shown, but with the seconds that rounding drops.
        parts = zip(utc_ms(number, day, raw=False), day.raw_ms, method.rounding, strict=True)
        return [shown_ms + (raw_ms + rounding) % MINUTE for shown_ms, raw_ms, rounding in parts]

    def differences(self, days: range, smooth: bool = False) -> dict[str, dict[str, list[float]]]:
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

    def for_day(self, number: int) -> str:
        differences = self.differences(range(number, number + 1))
        first = int(self.raw)  # before rounding, imsak only repeats subuh
        rows = [["", *TIMES[first:]]]
        for name, timetable in self.timetables.items():
            cells = starred_times(timetable, number, timetable.day(number), self.raw)
            for at, values in enumerate(differences.get(name, {}).values()):
                if (difference := signed(values[0], self.raw)) != "0":
                    cells[at] += f" {difference}"
            rows.append([name, *cells[first:]])
        table = columns(rows)
        return f"{self.caption}\n\n{table}" + f"{ESTIMATED_NOTE}\n" * ("*" in table)

    def for_year(self, days: range) -> str:
        weeks = range(0, len(days), _DAYS_PER_BAR)
        months = [dates.from_day(days[week]) for week in weeks]
        axis = "".join(f"{date:%b}"[0] if date.day <= _DAYS_PER_BAR else " " for date in months)
        rows = [["", "", "least", axis, "most"]]
        for name, by_time in self.differences(days).items():
            for time in TIMES[1:]:
                values = by_time[time]
                least, most = min(values), max(values)
                means = [_mean(values[week : week + _DAYS_PER_BAR]) for week in weeks]
                bars = "".join(_bar(mean, least, most) for mean in means)
                ends = signed(least, self.raw), signed(most, self.raw)
                rows.append([name * (time == TIMES[1]), time, ends[0], bars, ends[1]])
        return f"{self.caption}\n\n{columns(rows, '<<><>')}"


def _mean(values: list[float]) -> float:
    return sum(values) / len(values)


def _bar(value: float, least: float, most: float) -> str:
    if most - least < 0.05:
        return "─"
    return _BARS[round((value - least) / (most - least) * (len(_BARS) - 1))]

"""The pictures of the audit's printed record. Each draws on an empty matplotlib figure."""

import datetime
from collections.abc import Sequence
from typing import TYPE_CHECKING

from istiwa_tools import dates
from istiwa_tools.audit.differences import DEADLINES, Difference, Verdict
from istiwa_tools.audit.report import Findings
from istiwa_tools.phrases import time_name, words
from istiwa_tools.reports.notation import plus_minus

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

Columns = dict[str, list[Difference]]  # by time, each in the order of its dates

_COLOURS = {
    Verdict.UNSAFE: "#a3231b",
    Verdict.OFF: "#c98500",
    Verdict.THIN: "#55625d",
    Verdict.RIGHT: "#0d4a38",
}
_BAND, _RULE = "#d5eadf", "#8b9692"
_ACROSS = 4
_DOTTED_DAYS = 40  # up to this many, each reading gets a dot


def _band(time: str, tolerance_min: int) -> tuple[float, float]:
    """The differences that count as right, out to half-way to the next whole minute."""
    low, high = -1.5, tolerance_min + 0.5
    return (-high, -low) if time in DEADLINES else (low, high)


def _plain(axes: "Axes") -> None:
    axes.yaxis.get_major_locator().set_params(integer=True, nbins=5)  # type: ignore[call-arg]
    axes.yaxis.set_major_formatter(lambda value, _: plus_minus(value))
    axes.spines[["top", "right"]].set_visible(False)
    axes.spines[:].set_color(_RULE)
    axes.tick_params(length=2, color=_RULE, labelsize=7)


def _date_ticks(first: datetime.date, last: datetime.date) -> dict[int, str]:
    days = range(dates.to_day(first), dates.to_day(last) + 1)
    if len(days) > 2 * 366:
        years = range(first.year + 1, last.year + 1, 1 + (last.year - first.year) // 4)
        return {dates.to_day(datetime.date(year, 1, 1)): str(year) for year in years}
    months = [name[:3] for name in words().months]
    by_day = {day: dates.from_day(day) for day in days}
    if len(days) < 80:
        shown = days[:: 1 + len(days) // 3]
        return {day: f"{by_day[day].day} {months[by_day[day].month - 1]}" for day in shown}
    firsts = [day for day, date in by_day.items() if date.day == 1]
    return {day: months[by_day[day].month - 1] for day in firsts[:: 1 + len(firsts) // 7]}


def rows_for(columns: Columns) -> int:
    return 1 if len(columns) <= _ACROSS + 1 else 2


def through_the_year(figure: "Figure", columns: Columns, tolerance_min: int) -> None:
    rows = rows_for(columns)
    panels = figure.subplots(rows, -(-len(columns) // rows), sharey=True, squeeze=False).flatten()
    every_date = [d.reading.date for column in columns.values() for d in column]
    first, last = min(every_date), max(every_date)
    ticks = _date_ticks(first, last)
    if rows == 1 and len(ticks) > 4:
        ticks = dict(list(ticks.items())[::2])
    for axes, (time, column) in zip(panels, columns.items(), strict=False):
        axes.axhspan(*_band(time, tolerance_min), color=_BAND, linewidth=0)
        axes.axhline(0, color=_RULE, linewidth=0.5)
        axes.plot(
            [dates.to_day(d.reading.date) for d in column],
            [d.minutes for d in column],
            color=_COLOURS[min(d.verdict for d in column)],
            linewidth=0.8,
            marker="." if len(column) <= _DOTTED_DAYS else "",
            markersize=3,
            clip_on=False,
        )
        axes.set_title(time_name(time), loc="left", size=8, weight="bold", pad=2, y=1)
        axes.set_xticks(list(ticks), list(ticks.values()))
        axes.set_xlim(dates.to_day(first), dates.to_day(last))
        _plain(axes)
    for axes in panels[len(columns) :]:
        axes.remove()


def on_one_day(figure: "Figure", columns: Columns, tolerance_min: int) -> None:
    axes = figure.subplots()
    for at, time in enumerate(columns):
        axes.fill_between([at - 0.5, at + 0.5], *_band(time, tolerance_min), color=_BAND, lw=0)
    found = [column[0] for column in columns.values()]
    colours = [_COLOURS[d.verdict] for d in found]
    bars = axes.bar(list(map(time_name, columns)), [d.minutes for d in found], 0.4, color=colours)
    axes.bar_label(bars, [plus_minus(d.minutes) for d in found], padding=1)
    axes.axhline(0, color=_RULE, linewidth=0.5)
    axes.margins(x=0, y=0.18)
    _plain(axes)


def district(figure: "Figure", found: Sequence[Findings]) -> None:
    """By their numbers in the summary, since a name may be in any script and of any length."""
    axes, numbers = figure.subplots(), range(1, len(found) + 1)
    minutes = [[d.minutes for d in findings.differences] for findings in found]
    lows, highs = [min(each) for each in minutes], [max(each) for each in minutes]
    colours = [_COLOURS[findings.verdict] for findings in found]
    axes.axhline(0, color=_RULE, linewidth=0.5)
    axes.vlines(numbers, lows, highs, colours, linewidth=2)
    axes.scatter([*numbers, *numbers], lows + highs, 14, colours * 2, zorder=3)
    axes.set_xticks(numbers[:: 1 + len(found) // 36])
    axes.grid(axis="y", color="#e3e7e5")
    axes.set_axisbelow(True)
    _plain(axes)

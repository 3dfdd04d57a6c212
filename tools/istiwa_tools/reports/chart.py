"""A year's differences as a picture: a panel for each time, and a line for each timetable."""

from itertools import cycle

from matplotlib.axes import Axes
from matplotlib.figure import Figure, SubFigure

from istiwa.hisab import TIMES
from istiwa_tools import dates
from istiwa_tools.phrases import figures, phrase, time_name, words
from istiwa_tools.reports.comparison import Comparison
from istiwa_tools.reports.notation import plus_minus

_BLOCK_INCHES = 12, 4.8
_LEGEND_ROWS = 10
_STRIPE_DAYS = 12
# Okabe and Ito's colours, which colour-blind readers can tell apart, then darker ones.
_COLOURS = (
    "#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#000000", "#7b3294",
    "#8c510a", "#999999", "#003c5f", "#7a1f00", "#004d38", "#7d3c61", "#b3a800", "#2b7c9e",
    "#e7298a", "#66a61e", "#a6761d",
)  # fmt: skip


def _panel(axes: Axes, lines: dict[str, list[float]], days: range, least_span: float) -> None:
    axes.axhline(0, color="#66706c", linewidth=0.8)
    coloured = list(zip(lines.items(), cycle(_COLOURS)))
    for (name, values), colour in coloured:
        axes.plot(days, values, color=colour, label=name)
    # Each takes its turn on top, so that lines which coincide show as stripes.
    for start, ((_, values), colour) in zip(range(0, len(days), _STRIPE_DAYS), cycle(coloured)):
        stripe = slice(start, start + _STRIPE_DAYS + 1)
        axes.plot(days[stripe], values[stripe], color=colour, solid_capstyle="butt")
    low, high = axes.get_ylim()
    axes.set(xlim=(days[0], days[-1]), ylim=(min(low, -least_span), max(high, least_span)))
    firsts = [day for day in days if dates.from_day(day).day == 1]
    axes.set_xticks(firsts, [])
    axes.set_xticks([day + 15 for day in firsts], [name[0] for name in words().months], minor=True)
    axes.yaxis.set_major_formatter(lambda value, _: figures(plus_minus(round(value, 6))))
    axes.tick_params(which="both", length=0, labelsize=8)
    axes.spines[:].set_visible(False)
    axes.grid(color="#e3e7e5")


def _block(figure: SubFigure, comparison: Comparison, days: range) -> None:
    caption = comparison.caption
    figure.suptitle(caption if comparison.raw else phrase("workbench.smoothed", caption), size=11)
    differences = comparison.differences(days, smooth=True)
    *panels, spare = figure.subplots(2, 4, squeeze=False).flat
    for time, axes in zip(TIMES[1:], panels, strict=True):
        axes.set_title(time_name(time).title(), loc="left", size=10)
        lines = {name: by_time[time] for name, by_time in differences.items()}
        _panel(axes, lines, days, 0.05 if comparison.raw else 1)
    spare.set_axis_off()
    columns = 1 + (len(differences) - 1) // _LEGEND_ROWS
    handles = panels[0].get_legend_handles_labels()
    spare.legend(*handles, loc="upper left", frameon=False, ncols=columns, fontsize=10 - columns)


def draw(heading: str, comparisons: list[Comparison], days: range) -> Figure:
    width, height = _BLOCK_INCHES
    figure = Figure((width, height * len(comparisons) + 0.3), dpi=100, layout="constrained")
    figure.suptitle(heading, size=14, parse_math=False)
    blocks = figure.subfigures(len(comparisons), squeeze=False).flat
    for block, comparison in zip(blocks, comparisons, strict=True):
        _block(block, comparison, days)
    return figure

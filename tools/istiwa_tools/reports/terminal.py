"""Tables for the terminal. In a pipe or a file they are plain text, two spaces between columns."""

from collections.abc import Sequence

from rich.console import Console
from rich.table import Column, Table
from rich.text import Text

_NEVER_FOLDED = 10_000  # a row stays one line, as scripts expect


def table(rows: Sequence[Sequence[str | Text]], align: str = "", headed: bool = True) -> str:
    """`align` has `>` for each column to set flush right."""
    sides = align.ljust(len(rows[0]))
    columns = (Column(justify="right" if side == ">" else "left") for side in sides)
    grid = Table.grid(*columns, padding=(0, 2, 0, 0))
    for at, row in enumerate(rows):
        cells = (Text(cell) if isinstance(cell, str) else cell for cell in row)
        grid.add_row(*cells, style="bold" if headed and not at else None)
    console = Console(width=_NEVER_FOLDED, height=len(rows))  # a dumb terminal needs both
    with console.capture() as captured:
        console.print(grid)
    return "".join(line.rstrip() + "\n" for line in captured.get().splitlines())

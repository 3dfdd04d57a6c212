"""What a workbook shows beyond its cells' values."""

import io
import warnings
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import openpyxl

from istiwa import BadInput


@dataclass(frozen=True)
class Look:
    """Of one sheet. Rows and columns count from 0."""

    merged: list[tuple[range, range]] = field(default_factory=list)
    percents: dict[tuple[int, int], str] = field(default_factory=dict)  # 100% is stored as 1
    hidden_rows: set[int] = field(default_factory=set)


def _look(page: Any) -> Look:
    merged = [
        (range(area.min_row - 1, area.max_row), range(area.min_col - 1, area.max_col))
        for area in page.merged_cells.ranges
    ]
    # iter_rows would make every cell up to the last formatted one.
    percents = {
        (cell.row - 1, cell.column - 1): f"{cell.value * 100:.10g}%"
        for cell in page._cells.values()
        if type(cell.value) in (int, float) and cell.number_format.endswith("%")
    }
    return Look(merged, percents, {at - 1 for at, row in page.row_dimensions.items() if row.hidden})


def read_looks(path: Path) -> dict[str, Look]:
    """By the sheet's name."""
    try:
        with warnings.catch_warnings(action="ignore"):  # about parts that it doesn't keep
            book = openpyxl.load_workbook(io.BytesIO(path.read_bytes()), data_only=True)
    except Exception as error:  # openpyxl raises whatever its XML and zip readers do
        raise BadInput("it is not a readable xlsx workbook: save it as xlsx or CSV") from error
    return {page.title: _look(page) for page in book.worksheets}

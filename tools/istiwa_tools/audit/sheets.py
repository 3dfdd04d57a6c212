"""A CSV or xlsx file as sheets of text cells."""

import csv
import datetime
import io
import re
import unicodedata
import warnings
import zipfile
from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from istiwa import BadInput
from istiwa_tools import text_file
from istiwa_tools.audit.cells import time_named
from istiwa_tools.phrases import phrase

MAX_BYTES = 5_000_000
MAX_UNPACKED_BYTES = 40_000_000
MAX_ROWS = 25_000
MAX_COLUMNS = 400
_TOO_LARGE = f"more than {MAX_ROWS:,} rows or {MAX_COLUMNS} columns"


@dataclass(frozen=True)
class Sheet:
    name: str  # "" in a CSV file
    rows: list[list[str]]
    hidden: bool = False
    # What a workbook shows beyond its cells' values. Rows and columns count from 0.
    merged: list[tuple[range, range]] = field(default_factory=list)
    percents: dict[tuple[int, int], str] = field(default_factory=dict)  # 100% is stored as 1
    hidden_rows: set[int] = field(default_factory=set)

    def place(self, index: int) -> str:
        if self.name:
            return phrase("audit.sheet_row", self.name, index + 1)
        return phrase("audit.row", index + 1)


def cell_at(row: list[str], column: int) -> str:
    return row[column] if column < len(row) else ""


def _text(value: object) -> str:
    if isinstance(value, datetime.timedelta):
        value = datetime.datetime.min + value % datetime.timedelta(days=1)
    if isinstance(value, datetime.datetime):
        is_time = value.year <= 1904  # a spreadsheet's day zero
        return _text(value.time()) if is_time else value.date().isoformat()
    if isinstance(value, datetime.time):
        return value.isoformat("seconds")
    if isinstance(value, float):
        return f"{value:.10g}"
    text = "" if value is None else str(value)
    return text.strip() if tidied(text) else ""


def tidied(text: str) -> str:
    """Without what only looks different, or doesn't show."""
    plain = unicodedata.normalize("NFKC", text)
    return " ".join("".join(c for c in plain if unicodedata.category(c) != "Cf").split())


def _put(sheet: Sheet, cell: Any, most_rows: int) -> None:
    if not (text := _text(cell.value)):
        return
    if cell.row > most_rows or cell.column > MAX_COLUMNS:
        where = f"sheet {sheet.name}, row {cell.row}, column {cell.column}"
        raise BadInput(f"{where}: with this cell it has {_TOO_LARGE}; delete it, or split it")
    sheet.rows.extend([] for _ in range(cell.row - len(sheet.rows)))
    row = sheet.rows[cell.row - 1]
    row += [""] * (cell.column - len(row))
    row[cell.column - 1] = text
    if type(cell.value) in (int, float) and cell.has_style and cell.number_format.endswith("%"):
        sheet.percents[cell.row - 1, cell.column - 1] = f"{cell.value * 100:.10g}%"


def _sheet(page: Any, most_rows: int) -> Sheet:
    """By openpyxl's parser, since its own rows are padded out to the last formatted cell."""
    from openpyxl.cell.read_only import ReadOnlyCell
    from openpyxl.worksheet._reader import WorkSheetParser

    if page.sheet_state != "visible":
        return Sheet(page.title, [], hidden=True)
    book, sheet = page.parent, Sheet(page.title, [])
    with page._get_source() as source:
        parser = WorkSheetParser(
            source,
            page._shared_strings,
            True,
            book.epoch,
            book._date_formats,
            book._timedelta_formats,
        )
        for _, row in parser.parse():
            for cell in row:
                if cell["value"] is not None:
                    _put(sheet, ReadOnlyCell(page, **cell), most_rows)
    for area in parser.merged_cells.mergeCell if parser.merged_cells else ():
        down, across = range(area.min_row - 1, area.max_row), range(area.min_col - 1, area.max_col)
        sheet.merged.append((down, across))
    for number, row in parser.row_dimensions.items():
        if row.get("hidden") in ("1", "true"):
            sheet.hidden_rows.add(int(number) - 1)
    return sheet


def _workbook(data: bytes) -> list[Sheet]:
    import openpyxl

    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            unpacked = sum(member.file_size for member in archive.infolist())
        if unpacked > MAX_UNPACKED_BYTES:
            raise BadInput(f"it unpacks to more than {MAX_UNPACKED_BYTES // 10**6} MB")
        with warnings.catch_warnings(action="ignore"):  # about parts that it doesn't keep
            book = openpyxl.load_workbook(io.BytesIO(data), data_only=True, read_only=True)
            sheets: list[Sheet] = []
            for page in book.worksheets:
                sheets.append(_sheet(page, MAX_ROWS - sum(len(sheet.rows) for sheet in sheets)))
            return sheets
    except BadInput:
        raise
    except Exception as error:  # openpyxl raises whatever its XML and zip readers do
        raise BadInput("it is not a readable xlsx workbook: save it as xlsx or CSV") from error


def _delimited(data: bytes, is_heading: Callable[[str], object]) -> Sheet:
    text = text_file.decode(data)
    if "\0" in text or data.startswith((b"%PDF", b"\xd0\xcf\x11\xe0")):
        raise BadInput("it is neither CSV nor xlsx: save it as one of those")
    lines = re.split(r"\r\n?|\n", text)

    def most_names_in_a_line(delimiter: str) -> tuple[int, int]:
        head = [line.split(delimiter) for line in lines[:200]]
        names = max(sum(bool(is_heading(cell)) for cell in row) for row in head)
        # Semicolons win a tie, since commas may be decimal.
        return names, sum(len(row) > 1 for row in head)

    delimiter = max(";\t|,", key=most_names_in_a_line)
    if delimiter not in text:
        # Typed in an editor, with spaces to line the columns up.
        return Sheet("", [list(map(_text, re.split(r"\s{2,}|\t", line.strip()))) for line in lines])
    reader = csv.reader(io.StringIO(text, newline=""), delimiter=delimiter, skipinitialspace=True)
    try:
        return Sheet("", [list(map(_text, row)) for row in reader])
    except csv.Error as error:
        raise BadInput(f"row {reader.line_num}: {error}; is a quote left open?") from error


def read_as_typed(path: Path, is_heading: Callable[[str], object]) -> list[Sheet]:
    """`is_heading` knows the columns' names, by which a CSV file's delimiter is found."""
    data = text_file.read_bytes(path, MAX_BYTES)
    if data.startswith(b"PK"):
        return _workbook(data)
    sheet = _delimited(data, is_heading)
    for row in sheet.rows:
        while row and not row[-1]:
            row.pop()
    while sheet.rows and not sheet.rows[-1]:
        sheet.rows.pop()
    if len(sheet.rows) > MAX_ROWS or any(len(row) > MAX_COLUMNS for row in sheet.rows):
        raise BadInput(f"it has {_TOO_LARGE}: split it")
    return [sheet]


def read_sheets(path: Path) -> list[Sheet]:
    return [
        Sheet(sheet.name, [list(map(tidied, row)) for row in sheet.rows], sheet.hidden)
        for sheet in read_as_typed(path, time_named)
    ]

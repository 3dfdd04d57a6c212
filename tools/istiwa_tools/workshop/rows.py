"""The rows of a sheet of orders, each as its cells by what their columns mean."""

import re
from collections.abc import Collection
from dataclasses import dataclass
from pathlib import Path

from openpyxl.utils import get_column_letter

from istiwa import BadInput
from istiwa_tools.audit.sheets import Sheet, cell_at, read_as_typed, tidied
from istiwa_tools.notes import say
from istiwa_tools.workshop.asides import aside_fault, counts_negative
from istiwa_tools.workshop.columns import BOOKKEEPING, hint, meaning, spelling
from istiwa_tools.workshop.headings import Headings, find_headings

MAX_ORDERS = 500
_EXACT = ("wifi_ssid", "wifi_password")  # a router tells one space from two
_TOTALS = ("total", "jumlah", "subtotal", "grandtotal")
_NOTHING = ("", "-", "–", "—")
_UNSIGNED = re.compile(r"\d(?:[\W\d]|deg|derajat|menit|detik|d|m(?:[\d.,]+s)?)*")


@dataclass(frozen=True)
class Row:
    where: str  # such as "row 5"
    cells: dict[str, str]
    headings: dict[str, str]  # as typed


def _columns(
    sheet: Sheet, head: Headings, ignored: Collection[str], faults: list[str]
) -> dict[int, str]:
    columns: dict[int, str] = {}
    headings, top, unused = head.texts, head.rows.start, []
    ignored_names = set(map(spelling, ignored))
    for at, column in enumerate(head.columns):
        heading = column.text
        is_ignored = ignored_names & set(map(spelling, (heading, *column.cells)))
        key = BOOKKEEPING if is_ignored else meaning(heading)
        if key == BOOKKEEPING or heading == "#":
            unused.append(heading)
        elif column.doubt:
            faults.append(f"{sheet.place(top)}: {column.doubt}")
        elif key in columns.values():
            first = headings[next(other for other in columns if columns[other] == key)]
            fault = f"the columns {first!r} and {heading!r} both give {key}"
            faults.append(f"{sheet.place(top)}: {fault}: delete one, or add --ignore {heading!r}")
        elif key:
            columns[at] = key
            if misfit := aside_fault(key, heading):
                faults.append(f"{sheet.place(top)}, {heading}: {misfit}")
        elif heading:
            remedy = f"{hint(heading)}--ignore {heading!r} passes over it"
            joined = " with the row below" * (len(head.rows) > 1)
            faults.append(f"{sheet.place(top)}{joined}: unknown column {heading!r}: {remedy}")
    if unused:
        say("note", f"these columns go on no clock: {', '.join(unused)}")
    return columns


def _merged_into(
    sheet: Sheet, index: int, head: Headings, columns: dict[int, str]
) -> dict[int, tuple[int, int]]:
    """Where each of a row's merged cells has its text. It spreads sideways only in one setting."""
    setting = {at: key.partition(".")[0] for at, key in columns.items()}
    return {
        at: (down.start, across.start)
        for down, across in sheet.merged
        if index in down and down.start >= head.rows.stop
        for at in columns
        if at in across and setting[at] == setting.get(across.start)
    }


def _sign(rows: list[Row], key: str, faults: list[str]) -> None:
    """Under `Lintang (LS)`, 0.95 is south; but it may be north where other rows have a minus."""
    rows = [row for row in rows if key in row.cells]
    has_minus = any(row.cells[key].startswith(tuple("-−–")) for row in rows)
    for row in rows:
        if _UNSIGNED.fullmatch(text := row.cells[key]):
            row.cells[key] = "-" + text
            if has_minus:
                fault = f"{text} has no sign, though other rows have: write -{text} or +{text}"
                faults.append(f"{row.where}, {row.headings[key]}: {fault}")


def _rows(sheet: Sheet, head: Headings, ignored: Collection[str], faults: list[str]) -> list[Row]:
    def shown(index: int, at: int) -> str:
        return sheet.percents.get((index, at)) or cell_at(sheet.rows[index], at)

    def filled(places: dict[int, tuple[int, int]]) -> dict[str, str]:
        cells = {columns[at]: shown(*place) for at, place in places.items()}
        cells = {key: text if key in _EXACT else tidied(text) for key, text in cells.items()}
        return {key: text for key, text in cells.items() if text not in _NOTHING}

    rows = []
    columns, repeated = _columns(sheet, head, ignored, faults), [sheet.rows[at] for at in head.rows]
    headings = {key: head.texts[at] for at, key in columns.items()}
    for index, row in enumerate(sheet.rows[head.rows.stop :], head.rows.stop):
        cells = filled({at: (index, at) for at in columns})
        is_total = spelling(next(filter(None, row), "")) in _TOTALS
        if not cells or row in repeated or is_total:
            continue
        if stray := [at for at, text in enumerate(row) if text and not cell_at(head.texts, at)]:
            faults.append(
                f"{sheet.place(index)}: column {get_column_letter(stray[0] + 1)} is filled but has "
                "no heading" + "; has a comma split a cell in two?" * (not sheet.name)
            )
        else:
            cells |= filled(_merged_into(sheet, index, head, columns))
            rows.append(Row(sheet.place(index), cells, headings))
            if index in sheet.hidden_rows:
                say("warning", f"{sheet.place(index)} is hidden, but is read as an order too")
    for key, heading in headings.items():
        if counts_negative(key, heading):
            _sign(rows, key, faults)
    return rows


def read_rows(path: Path, ignored: Collection[str], faults: list[str]) -> list[Row]:
    """Of every sheet that has headings. `faults` gets those of the table's shape."""
    try:
        sheets = [sheet for sheet in read_as_typed(path, meaning) if sheet.rows]
    except BadInput as error:
        raise BadInput(str(error) if str(path) in str(error) else f"{path}: {error}") from None
    rows: list[Row] = []
    for sheet in sheets:
        if head := find_headings(sheet):
            rows += _rows(sheet, head, ignored, faults)
        elif sheet.name:
            say("note", f"sheet {sheet.name} has no headings that are known, and is passed over")
    if not rows and not faults:
        raise BadInput(
            f"{path} has no orders: it needs a row of headings such as name, place and board, "
            "and under it a row for each mosque"
        )
    if len(rows) > MAX_ORDERS:
        raise BadInput(f"{path} has more than {MAX_ORDERS} orders: split it")
    return rows

"""Rows made into orders. Each starts from the defaults, so nothing passes from one to the next."""

import contextlib
import io
import re
from argparse import Namespace
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from istiwa import BadInput, settings
from istiwa_tools import style
from istiwa_tools.boards import board_names, load_board
from istiwa_tools.boards.wiring import NO_TIME_SOURCE, has_time_source
from istiwa_tools.device import p10_scan
from istiwa_tools.geo import places
from istiwa_tools.known_names import known_name
from istiwa_tools.notes import say
from istiwa_tools.options.choices import say_choices, say_missing_parts
from istiwa_tools.options.jamaah_option import jamaah_changes
from istiwa_tools.options.provision import Given, check_elevation, check_panels_fit
from istiwa_tools.options.settings_file import checked_changes, read_settings, read_style
from istiwa_tools.options.table_option import table_changes
from istiwa_tools.options.where import where_changes
from istiwa_tools.workshop import columns
from istiwa_tools.workshop.rows import Row

_WHERE = ("place", "latitude", "longitude", "zone", "elevation_m")
_CARD = ("card", "playlists")
_FOLDER_CHARS = 60
_DEVICES = re.compile(r"con|prn|aux|nul|(com|lpt)\d")  # no folder can be so named on Windows


@dataclass(frozen=True)
class Order:
    where: str
    folder: str
    board: dict[str, Any]
    settings: dict[str, Any]

    def __str__(self) -> str:
        name = ", ".join(filter(None, (self.settings["mosque_name"], self.settings["place"])))
        return f"{name} ({self.board['name']})"


def folder_name(*texts: str) -> str:
    """Letters, digits and hyphens in one case, so that every computer keeps two of them apart."""
    words = re.findall(r"[^\W_]+", re.sub("['’`]", "", " ".join(texts)).casefold())
    name = "-".join(words)[:_FOLDER_CHARS].strip("-")
    return f"masjid-{name}".strip("-") if not name or _DEVICES.fullmatch(name) else name


def _location(cells: dict[str, str], named: dict[str, Any]) -> dict[str, Any]:
    """Beside coordinates, a place is their label; a listed one gives the zone, and checks them."""
    place, lat, lon, tz, elevation = map(cells.get, _WHERE)
    if not (place or lat or lon):
        raise BadInput("it needs a place, or lat and lon")
    label = place if lat or lon else None
    listed = places.candidates(label) if label else []
    if listed and len({found.zone for found in listed}) == 1:
        tz = tz or listed[0].zone
    flags = Namespace(place=None if label else place, lat=lat, lon=lon, tz=tz, elevation=elevation)
    flags.place_class, flags.method = named.get("place_class"), named.get("method")
    changes = where_changes(flags)
    if label:
        with contextlib.redirect_stderr(io.StringIO()):  # those remarks have been made
            changes = checked_changes(changes | {"place": label})
    return changes


class _Reading:
    def __init__(self, row: Row, beside: Path, for_all: dict[str, str]) -> None:
        self.row, self.beside, self.for_all = row, beside, for_all
        self.faults: list[str] = []

    @contextlib.contextmanager
    def _noting(self, column: str = "") -> Iterator[None]:
        try:
            yield
        except BadInput as error:
            heading = self.row.headings.get(column)
            self.faults.append(f"{self.row.where}{f', {heading}' if heading else ''}: {error}")

    def _file(self, column: str) -> str | None:
        """A cell names a file from where the sheet lies."""
        text = self.row.cells.get(column)
        return str(self.beside / text.replace("\\", "/")) if text else self.for_all.get(column)

    def _board(self) -> dict[str, Any]:
        cells = self.row.cells
        name = self._file("board")
        if not name:
            raise BadInput("it needs a board: `istiwa boards` lists them")
        if "board" in cells and not name.lower().endswith(".toml"):
            spelled = {columns.spelling(known): known for known in board_names()}
            text = spelled.get(columns.spelling(cells["board"]), cells["board"])
            name = known_name("board", text, board_names())
        board, chips = load_board(name), cells.get("columns")
        chips = chips and known_name("columns", chips, p10_scan.SCANS)
        if scan := p10_scan.asked_scan(Namespace(board=name, columns=chips), board):
            board["panel"] |= scan
        if board["radio"] and "button" not in board:
            say("warning", "this board has no button, so no phone can ever sign in to it")
        if "rtc" not in board and not has_time_source(board):
            say("warning", NO_TIME_SOURCE)
        return board

    def _named(self) -> dict[str, Any]:
        named: dict[str, Any] = {}
        with self._noting("card"):
            if path := self._file("card"):
                named = {key: value for key, value in read_settings(path).items() if key in _CARD}
        for column, text in sorted(self.row.cells.items()):  # all prayers before one of them
            if columns.is_setting(column) and column not in (*_WHERE, "card"):
                with self._noting(column):
                    key, value = column.partition(".")[0], columns.value_of(column, text)
                    named[key] = named.get(key, {}) | value if "." in column else value
        return named

    def order(self) -> Order | None:
        cells, named = self.row.cells, self._named()
        board, where, look = {}, {}, {}
        if "mosque_name" not in cells:
            self.faults.append(f"{self.row.where}: it needs the mosque's name")
        with self._noting("board"):
            board = self._board()
        with self._noting():
            where = _location(cells, named)
        with self._noting("style"):
            look = read_style(path) if (path := self._file("style")) else {}
        if self.faults:
            return None
        with self._noting():
            given = Given({}, where | checked_changes(named))
            chosen = given.over(settings.defaults())
            check_elevation(given, chosen)
            styled = style.fitted(look, board, chosen)
            chosen = given.over(settings.updated(settings.defaults(), styled))
            check_panels_fit(board, chosen)
            chosen |= table_changes(self._file("table"), chosen)
            if table := jamaah_changes(Namespace(jamaah=self._file("jamaah")), chosen):
                chosen = settings.updated(chosen, table, [])
            say_choices(given, chosen)
            say_missing_parts(given, board)
            if chosen["wifi_password"] and not chosen["wifi_ssid"]:
                raise BadInput("it has a Wi-Fi password, but no Wi-Fi name")
            parts = [chosen["mosque_name"], chosen["place"]]
            folder = folder_name(cells["folder"]) if "folder" in cells else folder_name(*parts)
            return Order(self.row.where, folder, board, chosen)
        return None


def _of_columns(text: str) -> str:
    """The commands' own messages advise flags, which here are columns."""
    flags = "place|lat|lon|tz|class|elevation|authority|method|margin|table|columns"
    return re.sub(rf"(?<!\S)--({flags})\b", r"column \1", text)


def read_orders(
    rows: list[Row], beside: Path, for_all: dict[str, str], faults: list[str]
) -> tuple[list[Order], list[str]]:
    """With the lines of their notes. `for_all` fills a row's empty board, style or card."""
    orders: dict[str, Order] = {}
    notes = []
    for row in rows:
        reading = _Reading(row, beside, for_all)
        with contextlib.redirect_stderr(io.StringIO()) as said:
            order = reading.order()
        for line in dict.fromkeys(said.getvalue().splitlines()):
            notes.append(_of_columns(line).replace(": ", f": {row.where}: ", 1))
        faults += map(_of_columns, reading.faults)
        if order and (first := orders.setdefault(order.folder, order)) is not order:
            faults.append(
                f"{row.where}: its folder, {order.folder}, is also that of {first.where}: if both "
                "are meant, give each its own name in a column folder"
            )
    return list(orders.values()), notes

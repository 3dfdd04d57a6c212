"""`--table FILE`: the mosque's own timetable, read, checked against the sun and described."""

import argparse
import contextlib
import datetime
import io
from collections.abc import Iterable
from pathlib import Path
from typing import Any

from istiwa import BadInput
from istiwa.hisab import TIMES, table_check
from istiwa.hisab.schedule import Timetable
from istiwa.settings.schema import SCHEMA
from istiwa_tools import dates
from istiwa_tools.notes import say
from istiwa_tools.options.jamaah_option import add_jamaah

_REMOVE = "none"


def add_table(parser: argparse.ArgumentParser) -> None:
    text = f"show this timetable's times (CSV or xlsx); {_REMOVE} goes back to reckoning them"
    parser.add_argument("--table", metavar="FILE", help=text)
    add_jamaah(parser)


def names_a_file(flag: str | None) -> bool:
    return flag not in (None, _REMOVE)


def _check(chosen: dict[str, Any]) -> None:
    for _ in table_check.steps(chosen):
        pass


def _within_limit(new: list[str], start: datetime.date) -> list[str]:
    """Of a table of many years, the months from `start`."""
    most = SCHEMA["timetable"][1][2]
    past = sum(entry[:7] < f"{start:%Y-%m}" for entry in new)
    return new[max(0, min(past, len(new) - most)) :][:most]


def _kept(chosen: dict[str, Any], new: list[str], start: datetime.date) -> list[str]:
    """The present table's months until the new one begins, as when next year's comes early."""
    kept = [entry for entry in chosen["timetable"] if f"{start:%Y-%m}" <= entry[:7] < new[0][:7]]
    try:
        _check(chosen | {"timetable": kept})
    except BadInput:  # the clock has moved too
        return []
    return kept


def _read(path: Path, chosen: dict[str, Any], start: datetime.date) -> list[str]:
    # Here, so that `times` without a table doesn't wait for the reader.
    from istiwa_tools.audit.cells import DateParts
    from istiwa_tools.audit.differences import minutes_off
    from istiwa_tools.audit.months import months_of
    from istiwa_tools.audit.reader import read_file

    if chosen["latitude"] is None:
        raise BadInput("a table is checked against the sun, so say where: --place, or --lat, --lon")
    own = Timetable(chosen | {"timetable": []})
    off = minutes_off(lambda _: own)
    readings, notes = read_file(path, DateParts(), start.year, None, off, chosen["asar"])
    months = months_of(readings, start.year, "," in chosen["zone_rule"])
    if months.entries[0][:4] != "0000" and not all(reading.written.year for reading in readings):
        notes.append(f"took dates without a year to be in {start.year}")
    new = _within_limit(months.entries, start)
    try:
        _check(chosen | {"timetable": new})
    except BadInput as error:
        date, time = map(str, error.values or ("", ""))
        row = months.reading(dates.parse_date(date), time) if date else None
        raise BadInput(f"{row.place}: {error}" if row else str(error)) from None
    if any(len(entry) > SCHEMA["timetable"][1][3][1] for entry in new):
        raise BadInput("its times jump about too much from day to day for the clock to hold them")
    entries = _within_limit(_kept(chosen, new, start) + new, start)
    if set(months.entries) - set(entries):
        notes.append(f"the clock holds {len(entries)} months, so the table's others are left out")
    for note in notes:
        say("note", note)
    return entries


def _spans(days: Iterable[int]) -> str:
    """`2026-01-01 to 2026-01-31, 2026-03-01`."""
    runs: list[list[int]] = []
    for day in days:
        if runs and runs[-1][1] == day - 1:
            runs[-1][1] = day
        else:
            runs.append([day, day])
    texts = [" to ".join(str(dates.from_day(day)) for day in sorted(set(run))) for run in runs]
    return ", ".join(texts if len(texts) < 5 else [*texts[:3], "…", texts[-1]])


def _describe(chosen: dict[str, Any], start: datetime.date, count: int) -> None:
    entries, timetable = chosen["timetable"], Timetable(chosen)
    is_perpetual = entries[0].startswith("0000")
    months = (str(start.year) + e[4:7] if is_perpetual else e[:7] for e in entries)
    firsts = [dates.to_day(dates.parse_date(month + "-01")) for month in months]
    days = sorted({first + later for first in firsts for later in range(31)})
    listed = {day: bits for day in days if (bits := timetable.day(day).listed)}
    own = [time for at, time in enumerate(TIMES) if not all(b >> at & 1 for b in listed.values())]
    covers = "every year" if is_perpetual else _spans(listed)
    text = f"following the table for {covers}; no method, margin or correction moves its times"
    say("note", text + (f"; the clock reckons {' and '.join(own)}" if own else ""))
    wanted = {dates.to_day(start) + later for later in range(count)}
    wanted.update(range(min(listed), max(listed)) if listed else ())
    if lacking := _spans(day for day in sorted(wanted) if not timetable.day(day).listed):
        instead = f"those times are the clock's own reckoning ({chosen['method']})"
        say("warning", f"the table doesn't cover {lacking}: {instead}")


def table_changes(
    flag: str | None, chosen: dict[str, Any], start: datetime.date | None = None, count: int = 1
) -> dict[str, Any]:
    """What `flag` changes in `chosen`. A table that stays is checked too: the place may be new.

    `count` days matter, from `start` or today.
    """
    if flag == _REMOVE:
        return {"timetable": []}
    if flag is None and not chosen["timetable"]:
        return {}
    start = start or dates.today(chosen)
    try:
        changes = {} if flag is None else {"timetable": _read(Path(flag), chosen, start)}
        if not changes:
            _check(chosen)
    except BadInput as error:
        if flag is None:
            remedy = f"replace it with --table FILE, or remove it with --table {_REMOVE}"
            raise BadInput(f"the settings hold a table that must go ({remedy}): {error}") from None
        raise BadInput(str(error) if flag in str(error) else f"{flag}: {error}") from None
    _describe(chosen | changes, start, count)
    return changes


def try_table(flag: str | None, chosen: dict[str, Any]) -> None:
    """Before a board is touched. Only the clock itself may know the place, for the sun's check."""
    if chosen["latitude"] is not None:
        with contextlib.redirect_stderr(io.StringIO()):  # its notes come when it is stored
            table_changes(flag, chosen)
    elif flag is not None and names_a_file(flag):
        from istiwa_tools.audit.sheets import read_sheets

        read_sheets(Path(flag))

"""`--jamaah FILE`: a year's table of iqomah times."""

import argparse
import datetime
from pathlib import Path
from typing import Any

from istiwa import BadInput
from istiwa.hisab.schedule import Timetable
from istiwa.settings.schema import SCHEMA
from istiwa_tools import dates
from istiwa_tools.notes import say


def add_jamaah(parser: argparse.ArgumentParser) -> None:
    text = "take the iqomah times from this jama'ah table (CSV or xlsx); none removes it"
    parser.add_argument("--jamaah", metavar="FILE", help=text)


def _start(args: argparse.Namespace, chosen: dict[str, Any]) -> datetime.date:
    date = getattr(args, "date", None)
    return dates.parse_date(date) if date else dates.today(chosen)


def following(old: list[str], new: list[str], start: datetime.date) -> list[str]:
    """The old table's months until the new one begins, then the new. Past months give way first."""
    most, month = SCHEMA["iqomah_table"][1][2], f"{start:%Y-%m}"
    entries = [entry for entry in old if month <= entry[:7] < new[0][:7]] + new
    past = sum(entry[:7] < month for entry in entries)
    held = entries[max(0, min(past, len(entries) - most)) :][:most]
    if held[-1] != new[-1]:
        say("warning", f"the clock holds {most} months of jama'ah times, so up to {held[-1][:7]}")
    return held


def jamaah_changes(args: argparse.Namespace, chosen: dict[str, Any]) -> dict[str, Any]:
    flag = getattr(args, "jamaah", None)
    if flag in (None, "none"):
        return {} if flag is None else {"iqomah_table": []}
    # Here, so that a command without a table doesn't wait for the reader.
    from istiwa_tools.audit.differences import minutes_off
    from istiwa_tools.audit.jamaah import read_jamaah

    start, placed = _start(args, chosen), chosen["latitude"] is not None
    off = minutes_off(lambda _: Timetable(chosen)) if placed else lambda found: [0] * len(found)
    try:
        entries, notes = read_jamaah(Path(flag), start.year, "," in chosen["zone_rule"], off)
    except BadInput as error:
        raise BadInput(str(error) if flag in str(error) else f"{flag}: {error}") from None
    held = following(chosen["iqomah_table"], entries, start)
    covers = f"{held[0][:7]} to {held[-1][:7]}".replace("0000-", "every year's month ")
    for note in [*notes, f"the iqomahs follow the jama'ah table from {covers}"]:
        say("note", note)
    return {"iqomah_table": held}

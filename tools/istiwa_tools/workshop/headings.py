"""Finds a sheet's headings: one row, or two, as with Iqomah over Subuh, Maghrib and Isya."""

import re
from dataclasses import dataclass
from itertools import zip_longest

from istiwa_tools.audit.sheets import Sheet, cell_at, tidied
from istiwa_tools.workshop.columns import BOOKKEEPING, is_setting, meaning

_TITLE_ROWS = 30
# Under any other setting, a heading is never read alone: Jum'at under Iqomah is not the switch.
_TOPICS = ("mosque_name", "place", "latitude", "wifi_ssid")


@dataclass(frozen=True)
class Headings:
    rows: range  # from 0
    texts: list[str]  # by column


def _named(texts: list[str]) -> int:
    return len(set(map(meaning, texts)) - {None, BOOKKEEPING})


def _understood(texts: list[str]) -> int:
    return _named(texts) + list(map(meaning, texts)).count(BOOKKEEPING)


def _joined(group: str, own: str) -> str:
    both = f"{group} {own}".strip()
    for text in both, f"{own} {group}":
        if meaning(text):
            return text
    key = meaning(group) or ""
    if not own or (is_setting(key) and key not in _TOPICS):
        return both
    return " ".join([own, *re.findall(r"\(.*?\)", group[:80])])  # a unit or a hemisphere stays


def _two_rows(sheet: Sheet, top: int) -> Headings:
    """A group spans its merged cells. With none, as in a CSV file, it runs on to the next group."""
    ends = {across.start: across.stop for down, across in sheet.merged if top in down}
    texts, group, end = [], "", None
    for at, (upper, lower) in enumerate(zip_longest(*sheet.rows[top : top + 2], fillvalue="")):
        if upper or not lower or at == end:
            group, end = tidied(upper), ends.get(at)
        texts.append(_joined(group, tidied(lower)))
    return Headings(range(top, top + 2), texts)


def find_headings(sheet: Sheet) -> Headings | None:
    """Under any title, the row that names the most columns, with a neighbour that completes it."""
    named = list(map(_named, sheet.rows[:_TITLE_ROWS]))
    if max(named, default=0) < 2:
        return None
    top = named.index(max(named))
    found = Headings(range(top, top + 1), list(map(tidied, sheet.rows[top])))
    if top + 1 < len(sheet.rows) and any(sheet.rows[top + 1]):
        if _named((below := _two_rows(sheet, top)).texts) >= named[top]:
            return below
    if top:
        above = _two_rows(sheet, top - 1)
        filled = {at for row in sheet.rows[top + 1 :] for at, text in enumerate(row) if text}
        # A title's words, over no column, head nothing.
        texts = [
            text if at in filled or cell_at(found.texts, at) else ""
            for at, text in enumerate(above.texts)
        ]
        if _understood(texts) > _understood(found.texts):
            return Headings(above.rows, texts)
    return found

"""Finds a sheet's headings: one row, or more, as with Iqomah over Subuh, Maghrib and Isya."""

import re
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import takewhile, zip_longest

from istiwa_tools.audit.sheets import Sheet, cell_at, tidied
from istiwa_tools.workshop.asides import ANY_UNIT, COORDINATES, can_be_narrowed
from istiwa_tools.workshop.columns import (
    BOOKKEEPING,
    is_prayer,
    is_setting,
    meaning,
    words_of,
)

_TITLE_ROWS = 30
_MOST_ROWS_BESIDE = 2
_WHOSE = ("mosque_name", "place")
_TOPICS = (*_WHOSE, "latitude", "wifi_ssid")  # as groups, they narrow no setting
_TITLE = re.compile(r"(?i)^\d|:.|\b(daftar|pesanan|orders?|rekap|senarai|tempahan|bengkel)\b")


@dataclass(frozen=True)
class Column:
    text: str = ""  # as one row would say it
    cells: tuple[str, ...] = ()  # what it was made of
    doubt: str = ""


@dataclass(frozen=True)
class Headings:
    rows: range  # from 0
    columns: list[Column]

    @cached_property
    def texts(self) -> list[str]:
        return [column.text for column in self.columns]


def _alone(text: str) -> Column:
    return Column(text, (text,)) if text else Column()


def _named(texts: list[str]) -> set[str | None]:
    return set(map(meaning, texts)) - {None, BOOKKEEPING}


def _is_unit(text: str) -> bool:
    return bool(words_of(text)) and set(words_of(text)) <= {*ANY_UNIT, "dalam"}


def _is_numbering(row: list[str]) -> bool:
    """Official tables number their columns under the headings."""
    numbers = [text.strip("()[].") for text in row if text]
    return len(numbers) > 2 and numbers == [str(at + 1) for at in range(len(numbers))]


def _goes_on(row: list[str], over: list[str]) -> bool:
    """Whether `row` holds more of the headings `over` it. An order has a name of its own."""
    names = [cell_at(row, at) for at, text in enumerate(over) if meaning(text) == "mosque_name"]
    if any(name and not meaning(name) for name in names) or any(map(str.isdigit, row)):
        return False
    groups = [next(filter(None, reversed(over[: at + 1])), "") for at in range(len(row))]
    known = [
        bool(meaning(text) or meaning(f"{group} {text}")) or is_prayer(text) or _is_unit(text)
        for group, text in zip(groups, row, strict=True)
        if text
    ]
    return sum(known) + (not any(names)) > known.count(False) and any(known)


def _bracketed(text: str) -> str:
    return f"({re.sub('[()]', '', text)})"


def _joined(group: str, own: str, narrows: bool) -> str:
    """What doesn't make one name with `own`, yet may change it, goes in brackets to be checked."""
    if _is_unit(own) and not meaning(own):
        return f"{group} {_bracketed(own)}"
    for text in f"{group} {own}", f"{own} {group}":
        if meaning(text):
            return text
    key = meaning(own)
    if key in COORDINATES and (narrows or meaning(group)):
        ways = re.findall(r"(?i)\(.*?\)|\b(?:LS|LU|BT|BB)\b", group[:80])
        return " ".join([own, *map(_bracketed, ways)])
    if not narrows or meaning(group) in _TOPICS:
        return own
    if not key or is_prayer(own):
        return f"{group} {own}"
    return f"{own} {_bracketed(group)}" if can_be_narrowed(key) else own


def _narrows(group: str, at: int, below: list[str]) -> bool:
    """Not a title, nor a text that begins among the columns that say whose order it is."""
    key, first = meaning(group), meaning(below[at]) or ""
    if not key and _TITLE.search(group):
        return False
    if is_prayer(below[at]) or (is_setting(first) and first not in _WHOSE):
        return True
    if key:
        return is_setting(key)
    return not _named(below[at:]) & set(_WHOSE)


def _under(sheet: Sheet, top: int, upper: list[str], columns: list[Column]) -> list[Column]:
    """A group spans its merged cells. With none, as in a CSV file, it runs on to the next group."""
    ends = {wide.start: wide.stop for down, wide in sheet.merged if top in down and len(wide) > 1}
    pairs = [(text or "", own or Column()) for text, own in zip_longest(upper, columns)]
    below = [own.text for _, own in pairs]
    # Where the lower row has headings that stand alone, nothing shows where a group stops.
    is_loose = not ends and any(meaning(own.text) in _WHOSE and not text for text, own in pairs)
    joined, group, start, narrows = [], "", 0, False
    for at, (text, own) in enumerate(pairs):
        is_past = at >= ends.get(start, start + 1) if ends else not own.text
        if text or is_past or (is_loose and is_prayer(below[start]) and not is_prayer(own.text)):
            group, start, narrows = text, at, bool(text) and _narrows(text, at, below)
        if not (group and own.text):
            joined.append(_alone(text) if text else own)
            continue
        both = Column(_joined(group, own.text, narrows), (group, *own.cells), own.doubt)
        stands_alone = meaning(own.text) and below.count(own.text) == 1 and not is_prayer(own.text)
        if is_loose and not text and stands_alone and meaning(both.text) != meaning(own.text):
            doubt = f"can't tell whether {group!r} is over {own.text!r} too"
            both = replace(both, doubt=f"{doubt}: type it there, or move that column to its left")
        joined.append(both)
    return joined


def _over(sheet: Sheet, head: Headings, top: int) -> Headings | None:
    """With row `top` above them, unless that is a title."""
    texts = head.texts
    filled = {at for row in sheet.rows[head.rows.stop :] for at, text in enumerate(row) if text}
    upper = [
        tidied(text) if at in filled or cell_at(texts, at) else ""
        for at, text in enumerate(sheet.rows[top])
    ]
    for at, text in enumerate(sheet.rows[top][1:]):
        if re.match(r"[\d:]", text):  # a form's field, such as a date
            upper[at] = upper[at + 1] = ""
    first = next(at for at, text in enumerate(texts) if text)
    is_lone = cell_at(upper, first) and not any(upper[first + 1 :])
    if is_lone and not (can_be_narrowed(meaning(texts[first]) or "") or is_prayer(texts[first])):
        return None
    longer = Headings(range(top, head.rows.stop), _under(sheet, top, upper, head.columns))
    is_changed = list(filter(None, longer.texts)) != list(filter(None, texts))
    keeps_whose = _named(longer.texts) >= _named(texts) & set(_WHOSE)
    return longer if is_changed and keeps_whose else None


def find_headings(sheet: Sheet) -> Headings | None:
    """Under any title, the row that names the most columns, with neighbours that complete it."""
    rows = [list(map(tidied, row)) for row in sheet.rows[: 2 * _TITLE_ROWS]]
    scores = [(len(_named(row)), sum(map(bool, map(meaning, row)))) for row in rows[:_TITLE_ROWS]]
    if not any(named for named, _ in scores):
        return None
    top = scores.index(max(scores))
    after = [at for at in range(top + 1, len(rows)) if any(rows[at])]
    lower = list(takewhile(lambda at: _goes_on(rows[at], rows[top]), after[:_MOST_ROWS_BESIDE]))
    *groups, last = top, *lower
    columns = list(map(_alone, rows[last]))
    for at in reversed(groups):
        columns = _under(sheet, at, rows[at], columns)
    last = next((at for at in after[len(lower) :][:1] if _is_numbering(rows[at])), last)
    head = Headings(range(top, last + 1), columns)
    # An empty row sets a title apart, unless every other row is empty.
    step = 2 if after[:1] == [top + 2] and not any(rows[top - 1]) else 1
    for at in range(top - step, -1, -step)[:_MOST_ROWS_BESIDE]:
        if not (longer := _over(sheet, head, at)):
            break
        head = longer
    return head if len(_named(head.texts)) > 1 else None

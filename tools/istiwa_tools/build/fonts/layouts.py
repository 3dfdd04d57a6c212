"""Reads layouts.txt, and refuses boxes that overlap or leave the panel."""

import re
from dataclasses import dataclass, replace
from functools import cache
from itertools import chain, combinations, product
from pathlib import Path

from istiwa import BadInput
from istiwa_tools.build.fonts.faces import Font, all_fonts, source_lines
from istiwa_tools.paths import ASSETS

KINDS = (
    "clock", "date", "hijri", "pair", "next", "message",
    "call", "adzan", "shaf", "khutbah", "alert", "setup",
)  # fmt: skip
# `glance` is for where other pages hide the time or the table. `count` is for a `pair` that counts
# down, and `iqomah` for that countdown alone. A `row` is one place in the table of times.
_OPTIONAL = ("glance", "count", "iqomah", "row")
# Not fonts, but slots for a picture of so many rows. pictures.py places them.
PICTURE_ROWS = {"picture": 16, "tall-picture": 32}
_PICTURE = 255
ALL_TIMES = " all-times"  # follows the size in a section's name
# A text's number, in istiwa.display.matrix.screen, is its place here.
_TEXTS = (
    "", "time", "seconds", "time-seconds",
    "head", "head.2", "head.3", "head.4",
    "body", "body.2", "body.3", "body.4",
    "rule",
)  # fmt: skip
# What a slot is to a colour panel's theme. A role's number is its place here, and is kept in the
# top four bits of the slot's flags.
ROLES = ("text", "clock", "name", "time", "next", "date", "line", "alert", "rule")
_USUAL_ROLES = {  # of a kind of page's head and body
    "date": ("name", "date"),
    "hijri": ("date", "date"),
    "pair": ("name", "time"),
    "row": ("name", "time"),
    "count": ("next", "next"),
    "iqomah": ("name", "next"),
    "next": ("name", "next"),
    "message": ("line", "line"),
    "picture": ("name", "line"),
    "call": ("name", "next"),
    "adzan": ("alert", "next"),
    "shaf": ("next", "next"),
    "khutbah": ("name", "name"),
    "alert": ("alert", "alert"),
    "setup": ("name", "text"),
}
_ROWS = [
    [(_TEXTS.index(text), 0) for text in (head, "body", "rule")] for head in ("head", "head.2")
]
_SCROLL = 4
_WITH_TABLE = 8
_WIDEST = 255
_FLAGS = {"left": 1, "right": 2, "scroll": _SCROLL}


@dataclass(frozen=True)
class Slot:
    texts: tuple[int, int]
    font: str
    left: int = 0
    right: int | None = None  # None: the panel's edge
    top: int = 0
    flags: int = 0
    beats: int = 255  # bit i: shown in second i of every eight
    ink: str = ""  # a role; without one, what is usual for the text

    def role(self, kind: str) -> int:
        text = _TEXTS[self.texts[0]].partition(".")[0]
        head, body = _USUAL_ROLES.get(kind, ("text", "text"))
        usual = {"head": head, "body": body, "rule": "rule"}.get(text, "clock")
        return ROLES.index(self.ink or usual)


@dataclass(frozen=True)
class Arrangement:
    place: str
    kind: str
    slots: tuple[Slot, ...]

    @property
    def has_table(self) -> bool:
        return bool(self.slots and self.slots[-1].flags & _WITH_TABLE)


@dataclass(frozen=True)
class Layout:
    width: int
    height: int
    arrangements: list[Arrangement]

    def font_names(self) -> list[str]:
        return sorted(
            {slot.font for each in self.arrangements for slot in each.slots} - {*PICTURE_ROWS}
        )

    def packed(self) -> bytes:
        """In the form that istiwa.display.matrix.screen describes."""
        fonts = self.font_names()
        packed = b""
        for arrangement in self.arrangements:
            packed += arrangement.kind[:3].encode() + bytes((len(arrangement.slots),))
            for slot in arrangement.slots:
                box = (slot.left, slot.top, (slot.right or self.width) - slot.left)
                flags = slot.flags | slot.role(arrangement.kind) << 4
                font = _PICTURE if slot.font in PICTURE_ROWS else fonts.index(slot.font)
                packed += bytes((font, *box, flags, slot.beats, *slot.texts))
        return packed

    def check(self) -> None:
        size = f"{self.width}x{self.height}"
        kinds = {each.kind for each in self.arrangements}
        if missing := {*KINDS, "iqomah" if "count" in kinds else "pair"} - kinds:
            raise BadInput(f"layouts.txt: {size} has no {', '.join(sorted(missing))}")
        rows_of_table = [each for each in self.arrangements if each.kind == "row"]
        table = [slot for each in rows_of_table for slot in each.slots]
        for each in self.arrangements:
            if each.kind == "row" and [slot.texts for slot in each.slots] not in _ROWS:
                raise BadInput(f"{each.place}: a row is head or head.2, then body, then rule")
            if each.has_table and not 5 <= len(rows_of_table) <= 8:
                raise BadInput(f"{each.place}: the table on {size} needs 5 to 8 rows")
            boxes = [(self._box(slot), slot.beats) for slot in each.slots]
            for (columns, rows), _ in boxes:
                if not columns or max(columns) >= self.width or max(rows) >= self.height:
                    raise BadInput(f"{each.place}: a box is off the {size} panel")
                if len(columns) > _WIDEST:
                    raise BadInput(f"{each.place}: a box is at most {_WIDEST} LEDs wide")
            # Rows may share boxes: a long name leans on its neighbours' margins.
            beside = [(self._box(slot), slot.beats) for slot in table if each.has_table]
            pairs = chain(combinations(boxes, 2), product(boxes, beside))
            for (one, beats), (other, other_beats) in pairs:
                if one[0] & other[0] and one[1] & other[1] and beats & other_beats:
                    raise BadInput(f"{each.place}: two boxes overlap on {size}")

    def _box(self, slot: Slot) -> tuple[set[int], set[int]]:
        font = all_fonts().get(slot.font) or Font(PICTURE_ROWS[slot.font], 0, {})
        rows = font.height
        # The rows kept for descenders may hang off the bottom, under a line of capitals.
        if "H" in font.glyphs and slot.top + rows > self.height and not slot.flags & _SCROLL:
            rows = font.glyphs["H"][0].bit_length()
        columns = range(slot.left, slot.right or self.width)
        return set(columns), set(range(slot.top, slot.top + rows))


def _slot(place: str, source: str) -> Slot:
    text, font, *options = [*source.split(), "", ""]
    first, _, second = text.partition("+")
    if not first or first not in _TEXTS or second not in _TEXTS:
        raise BadInput(f"{place}: unknown text {text!r}")
    if font not in all_fonts() and font not in PICTURE_ROWS:
        raise BadInput(f"{place}: unknown font {font!r}")
    slot = Slot((_TEXTS.index(first), _TEXTS.index(second)), font)
    for option in filter(None, options):
        if option in _FLAGS:
            slot = replace(slot, flags=slot.flags | _FLAGS[option])
        elif match := re.fullmatch(r"x=(\d+)\.\.(\d+)", option):
            slot = replace(slot, left=int(match[1]), right=int(match[2]))
        elif option.startswith("ink=") and option[4:] in ROLES:
            slot = replace(slot, ink=option[4:])
        elif match := re.fullmatch(r"y=(\d+)", option):
            slot = replace(slot, top=int(match[1]))
        elif match := re.fullmatch(r"beats=([01]{2}|[01]{4}|[01]{8})", option):
            slot = replace(slot, beats=int((match[1] * 4)[:8][::-1], 2))
        else:
            raise BadInput(f"{place}: unknown option {option!r}")
    return slot


def slots_in(place: str, source: str | None, before: tuple[Slot, ...] = ()) -> tuple[Slot, ...]:
    """`table` among them marks the last slot."""
    named = [each.strip() for each in source.split(",")] if source else []
    slots = [*before, *(_slot(place, each) for each in named if each != "table")]
    if "table" in named or (before and before[-1].flags & _WITH_TABLE):
        if not slots:
            raise BadInput(f"{place}: the table needs a box beside it, such as the time")
        slots[-1] = replace(slots[-1], flags=slots[-1].flags | _WITH_TABLE)
    return tuple(slots)


def moved_slot(slot: Slot, x: int, y: int) -> Slot:
    return replace(slot, left=slot.left + x, right=slot.right and slot.right + x, top=slot.top + y)


def _chosen(
    place: str, part: list[Arrangement], kinds: str | None
) -> list[tuple[Arrangement, str]]:
    """Each with the kind that it is to serve: `iqomah=pair` takes the lines of `pair`."""
    if not kinds:
        return [(each, each.kind) for each in part]
    chosen = []
    for name in kinds.split():
        new, _, old = name.partition("=")
        found = [(each, new) for each in part if each.kind == (old or new)]
        if not found or new not in KINDS + _OPTIONAL:
            raise BadInput(f"{place}: that part has no {name}")
        chosen += found
    return chosen


def _sections(path: Path) -> dict[str, list[Arrangement]]:
    sections: dict[str, list[Arrangement]] = {}
    section: list[Arrangement] = []
    for place, line in source_lines(path):
        use = re.fullmatch(
            r"use (\S+)(?: for ([a-z= ]+?))?(?: x=(\d+))?(?: y=(\d+))?(?: with (.+))?", line
        )
        kind, _, slots = line.partition(":")
        if match := re.fullmatch(rf"\[(\S+(?:{ALL_TIMES})?)\]", line):
            section = sections.setdefault(match[1], [])
        elif use and use[1] in sections:
            for each, new_kind in _chosen(place, sections[use[1]], use[2]):
                moved = tuple(moved_slot(s, int(use[3] or 0), int(use[4] or 0)) for s in each.slots)
                section.append(replace(each, kind=new_kind, slots=slots_in(place, use[5], moved)))
        elif kind in KINDS + _OPTIONAL:
            section.append(Arrangement(place, kind, slots_in(place, slots)))
        else:
            raise BadInput(f"{place}: expected [name], a kind of page, or `use` of an earlier part")
    return sections


@cache
def all_parts() -> dict[str, list[Arrangement]]:
    return _sections(ASSETS / "layouts.txt")


def read_layouts(path: Path) -> dict[str, Layout]:
    layouts = {}
    for name, arrangements in _sections(path).items():
        if size := re.fullmatch(rf"(\d+)x(\d+)({ALL_TIMES})?", name):
            layouts[name] = Layout(int(size[1]), int(size[2]), arrangements)
            layouts[name].check()
    return layouts


@cache
def all_layouts() -> dict[str, Layout]:
    return read_layouts(ASSETS / "layouts.txt")

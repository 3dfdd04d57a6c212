"""Turns the pages each second, lays them out, and scrolls them each frame.

A layout is bytes, one arrangement after another: the first three letters of its kind of page, a
count, and that many slots of 8 bytes: font, x, y, width, flags, beats, text, second text.
The top four bits of the flags are the slot's role, to which a colour panel's theme gives a colour.
The arrangements called `row` are the places of the table of times: a name, a time and a mark.
"""

from micropython import const

from istiwa import asset
from istiwa.display.matrix.cell import Cell, fits

if False:  # types only
    from collections.abc import Iterator
    from typing import Any

    from istiwa.display.view import View

_FONT = const(0)
_WIDTH = const(3)
_FLAGS = const(4)
_BEATS = const(5)
_TEXT = const(6)
_SECOND_TEXT = const(7)
_SLOT_BYTES = const(8)
_PICTURE = const(255)  # for a font: the slot shows the picture that its text names
_MAY_SCROLL = const(4)
_NEXT = const(4)  # the role of the marked row
_WITH_TABLE = const(8)  # in the flags of an arrangement's last slot

# The texts that a slot can show. Head and body have four forms each.
_TIME = const(1)
_SECONDS = const(2)
_HEAD = const(4)
_BODY = const(8)
_RULE = const(12)

# The fields of a page.
_NEEDS = const(0)
_KIND = const(1)
_SHOWN_S = const(2)
_DARK = ("", "", "1")


def _rows(view: "View", count: int) -> str:
    """Each of the `count` times that matter most, on a line: its name, the time and any mark."""
    day: Any = count and view.day()
    if not (day and view.times):
        return ""
    row = view.times[2]
    # The prayers come first, then terbit; but imsak before terbit in Ramadan, and first when next.
    order = b"\1\4\5\6\7\0\2\3" if day[20] == "9" else b"\1\4\5\6\7\2\0\3"
    text = ""
    for at in sorted([at for at in (order if row else b"\0\1\4\5\6\7\2\3") if day[at]][:count]):
        # There is no room for an estimate's `~`. It gets a stop for its colon, and keeps its page.
        time = day[at][1:].replace(":", ".") if "~" in day[at] else day[at]
        text += f"\n{day[8 + at]}\t{time}\t{'|' * (at == row)}"
    return text


class Screen:
    def __init__(self, panel: "Any", layout: bytes, fonts: "list[Any]") -> None:
        self.panel, self.layout, self.fonts = panel, layout, fonts
        self._cells: "list[Cell]" = []
        self._page: "Any" = _DARK
        self._age_s = self.second = self._half_steps = self.brightness = 0
        self.changed = False
        self._scene: object = None
        self.times: object = None  # of the view, from which `rows` was made
        self.boxes = b""
        self.rows = self.shown = ""  # the table of times; and the same while it is on the panel

    def configure(self, config: "dict[str, Any]") -> None:
        # Half a LED, one or two a frame: any other pace would judder.
        self._pace = 1 << "slow normal fast".split().index(config["scroll_speed"])
        if hasattr(self.panel, "ink"):
            self.panel.configure(config)

    def close(self) -> None:
        self.panel.close()

    def update(self, view: "View") -> None:
        """Reading the day, turning a page and drawing the table each take a turn of the loop."""
        if self.times != (view.plan, view.times):
            self.rows = _rows(view, self.layout.count(b"row"))
            self.times = view.plan, view.times
            if self.rows:
                view.fresh = 2
                return
        # Without a trusted time the view's second stands still.
        self._age_s += (view.second - self.second) % 43200 or view.second < 0
        self.second = view.second
        scene = self.times, view.pages, view.live.copy(), view.values("soon")
        before, self._scene = self._scene, None
        if not before:  # the last update failed half drawn
            self.shown = "?"
        if scene != before:
            self.round: "Iterator[list[str]]" = view.round()
        whole = before and self._page[_NEEDS] == "whole" and view.phase == "idle"
        if (scene != before and not whole) or self._page_is_over():
            self._turn_page(view)
            if self.shown:  # passing over the pages that the table says has used up this turn
                self._scene, view.fresh = scene, 2
                return
        elif self.shown and not self.boxes:
            self._draw()
        if self.brightness != view.brightness:
            self.panel.set_brightness(view.brightness)
            self.brightness = view.brightness
        beat = 1 << (self._age_s & 7)
        for cell in self._cells:  # cells that share a box take turns, so the one leaving goes first
            if not cell.slot[_BEATS] & beat:
                cell.show(b"")
        boxes = self.boxes
        for cell in self._cells:
            slot = cell.slot
            if slot[_BEATS] & beat:
                if not cell.scrolling:  # new words would start it again
                    cell.show(
                        cell.font[2:3] if slot[_FONT] == _PICTURE else self._slot_text(slot, view)
                    )
                if cell.rest and not cell.data:
                    cell.data, self._age_s = view.plan.read(cell.rest.pop(0)), 0
                boxes += slot[1:4] + bytes((cell.font[0], slot[_FLAGS] >> 4))
        if hasattr(self.panel, "ink"):
            self.panel.ink(boxes)
        self._scene = scene
        self.changed = True  # a MAX7219 wants showing each second anyway

    def frame(self) -> None:
        for cell in self._cells:
            if cell.scrolling:
                # Set-up details go slowly, to be copied down.
                pace = 1 if self._page[_KIND] == "setup" else self._pace
                self._half_steps = (self._half_steps & 1) + pace
                for _ in range(self._half_steps >> 1):
                    cell.step()
                    self.changed = True
        if self.changed:
            self.changed = False
            self.panel.show()

    def _page_is_over(self) -> bool:
        for cell in self._cells:
            if cell.scrolling or cell.passed:
                # The limit is for when frames are too rare for the text ever to pass.
                return cell.passed or self._age_s > 60 + 2 * len(self._page[4])
        # On one line, name and time take turns, which needs a second more.
        least_s = 4 if self.panel.height < 16 and self._page[_KIND] == "pair" else 0
        return self._age_s >= max(int(self._page[_SHOWN_S]), least_s)

    def _turn_page(self, view: "View") -> None:
        page: Any = _DARK
        for _ in range(2):  # the rest of this round, then a new one
            for page in self.round:
                kind = page[_KIND]
                if (
                    self.rows
                    and not page[_NEEDS]
                    and (kind == "clock" or (kind == "pair" and "\t".join(page[3:5]) in self.rows))
                ):
                    kind = "glance"  # the table says it
                if kind != "glance" or b"gla" in self.layout:  # or else all that is always in view
                    if kind[:3].encode() + b"\0" not in self.layout:  # or digits beside it say it
                        break
            else:
                kind, self.round = page[_KIND] and "clock", view.round()
                continue
            break
        # Seconds would stop while they scroll. A pair that needs certain minutes counts them down.
        counts = page[_NEEDS] in ("count", "istiwa") or (kind == "pair" and " " in page[_NEEDS])
        if counts and b"cou" in self.layout:
            kind = "iqomah" if view.phase == "iqomah" else "count"
        self._page, self._age_s = page, 0
        self.values: "Any" = ()
        slots = self._arrange(view, kind[:3].encode()) if kind else []
        rows = self.rows if slots and slots[-1][_FLAGS] & _WITH_TABLE else ""
        if rows != self.shown:
            self._cells, self.shown, self.boxes = [], rows, b""
            self.panel.fill(0)
        cells = []
        for cell in self._cells:  # what stays in its place, such as the time, is not drawn again
            if cell.slot in slots and not (
                cell.scrolling or cell.passed or cell.slot[_FONT] == _PICTURE
            ):
                slots.remove(cell.slot)
                cells.append(cell)
            else:
                cell.show(b"")
        self._cells = cells
        for slot in slots:
            if slot[_FONT] == _PICTURE:
                rest = view.picture(self._slot_text(slot, view))
                cells.append(Cell(self.panel, view.plan.read(rest[1]), slot))
                cells[-1].rest = rest[2:]
            else:
                cells.append(Cell(self.panel, self.font(slot), slot))

    def _draw(self) -> None:
        """The table stands still, so only its `boxes` are kept, and not its cells."""
        layout, at = self.layout, 0
        for row in self.shown.encode().split(b"\n")[1:]:
            at = layout.find(b"row", at) + 4
            for text in row.split(b"\t"):
                slot = layout[at : at + _SLOT_BYTES]
                at += _SLOT_BYTES
                if text:
                    cell = Cell(self.panel, self.font(slot), slot)
                    # A mosque's own name for a prayer may be too long, and this font is capitals.
                    text = text.split(b"\v")[0].upper().lstrip(b"'")
                    cell.show(text[:3] if slot[_TEXT] == _HEAD + 1 else text)
                    while cell.scrolling:
                        cell.show(cell.text[:-1])
                    role = _NEXT if row.endswith(b"|") else slot[_FLAGS] >> 4
                    self.boxes += bytes((cell.at, slot[2], cell.width, cell.font[0], role))

    def _arrange(self, view: "View", kind: bytes) -> list[bytes]:
        """The slots of the page's first arrangement in which all fits, or else its last."""
        layout = self.layout
        start = layout.find(kind)
        while start >= 0:
            end = start + 4 + _SLOT_BYTES * layout[start + 3]
            slots = [layout[at : at + _SLOT_BYTES] for at in range(start + 4, end, _SLOT_BYTES)]
            start = layout.find(kind, end)
            for slot in slots if start >= 0 else ():
                if slot[_FONT] == _PICTURE:
                    rest = view.picture(self._slot_text(slot, view))
                    if not rest or (rest[0] > slot[_WIDTH] and not slot[_FLAGS] & _MAY_SCROLL):
                        break
                elif (
                    _HEAD <= slot[_TEXT] < _RULE
                    and not slot[_FLAGS] & _MAY_SCROLL
                    and fits(self.font(slot), self._slot_text(slot, view), slot[_WIDTH]) < 0
                ):
                    break
            else:
                break
        return slots

    def font(self, slot: bytes) -> bytes:
        """One that pack.py left on the flash is in RAM only while a cell shows it."""
        font: bytes | int = self.fonts[slot[_FONT]]
        if not isinstance(font, int):
            return font
        for cell in self._cells:
            if cell.slot[_FONT] == slot[_FONT]:
                return cell.font
        with open(asset("screen.bin"), "rb") as file:
            file.seek(font)
            return file.read(int(file.read(4)))

    def _slot_text(self, slot: bytes, view: "View") -> bytes:
        text = self.text(slot[_TEXT], view)
        if slot[_SECOND_TEXT]:
            text += " " + self.text(slot[_SECOND_TEXT], view)
        return text.encode()

    def text(self, which: int, view: "View") -> str:
        if which == _RULE:
            return "|"
        if which >= _HEAD:
            forms = self._page[2 + (which >> 2)].split("\v")
            text: str = forms[which & 3 if which & 3 < len(forms) else -1]
            self.values = view.values(self._page[_NEEDS]) or self.values
            return text.format(*self.values) if self.values else text
        if view.second < 0:
            return "--:--"
        second = view.second
        colon = "!" if "doubtful" in view.live and second & 1 else ":"
        text = f"{second // 3600:02}{colon}{second // 60 % 60:02}:{second % 60:02}"
        return text[:5] if which == _TIME else text[6:] if which == _SECONDS else text

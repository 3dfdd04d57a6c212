"""Turns the pages each second, lays them out, and scrolls them each frame.

A layout is bytes, one arrangement after another: the first three letters of its kind of page, a
count, and that many slots of 8 bytes: font, x, y, width, flags, beats, text, second text.
"""

from micropython import const

from istiwa.screen.cell import Cell, text_width
from istiwa.screen.pack import load
from istiwa.screen.pages import COUNTDOWN, COUNTDOWN_TO, Pages

if False:  # types only
    from collections.abc import Iterator
    from typing import Any

    from istiwa.screen.pages import Page
    from istiwa.screen.view import View

_SLOT_BYTES = const(8)
_ALIGN = const(3)
_SCROLLS = const(4)
_STRETCHES = const(8)  # it reaches the right edge, so it takes a wider panel's spare columns
_TIME = const(1)
_SECONDS = const(2)
_TIME_SECONDS = const(3)
_HEAD = const(4)  # and its forms; then the body's
_BODY = const(8)
_RULE = const(12)
_DARK = ("", 1, (), ())


class Screen:
    def __init__(self, panel: "Any", settings: "dict[str, Any]") -> None:
        self._panel = panel
        self._cells: "list[tuple[Cell, int]]" = []  # each with its slot's place in the layout
        self._page: "Page" = _DARK
        self._age_s = self._second = self._half_steps = 0
        self._time = ""
        self._changed = False
        self._language = ""
        self.configure(settings)

    def configure(self, settings: "dict[str, Any]") -> None:
        """Takes effect at the next `update`, which starts the round again."""
        panel = self._panel
        if settings["language"] != self._language:
            self._language = settings["language"]
            self._layout, self._spare, self._fonts, self._words = load(
                panel.width, panel.height, self._language
            )
        self._pages = Pages(self._words, settings, panel.height < 16)
        # Half a LED, one or two a frame: any other pace would judder.
        self._pace = 1 << ("slow", "normal", "fast").index(settings["scroll_speed"])
        self._scene: object = None
        self._round: "Iterator[Page]" = iter(())

    def update(self, view: "View") -> None:
        self._age_s += (view.second - self._second) % 86400
        self._second = view.second
        self._time = "--:--"
        if view.trusted and view.placed:
            colon = "!" if view.doubtful and view.second & 1 else ":"
            self._time = f"{view.second // 3600:02}{colon}{view.second // 60 % 60:02}"
        scene = (
            view.trusted, view.placed, view.phase, view.prayer, view.setup, view.notice, view.address
        )  # fmt: skip
        if scene != self._scene:
            self._scene = scene
            self._round = iter(())
            self._turn_page(view)
        elif self._page_is_over():
            self._turn_page(view)
        layout = self._layout
        # Cells that share a box take turns, so the one leaving goes first.
        for cell, at in self._cells:
            if not layout[at + 5] >> (self._age_s & 7) & 1:
                cell.show(b"")
        for cell, at in self._cells:
            if layout[at + 5] >> (self._age_s & 7) & 1:
                cell.show(self._slot_text(at, view))
        self._changed = True

    def frame(self) -> None:
        self._half_steps = (self._half_steps & 1) + self._pace
        for cell, _ in self._cells:
            if cell.scrolling:
                for _ in range(self._half_steps >> 1):
                    cell.step()
                    self._changed = True
        if self._changed:
            self._changed = False
            self._panel.show()

    def _page_is_over(self) -> bool:
        for cell, _ in self._cells:
            if cell.scrolling:
                # It ends when its text has passed. The limit is for when frames are very rare.
                return self._age_s > 60 + 2 * len(self._page[3][0])
        return self._age_s >= self._page[1]

    def _turn_page(self, view: "View") -> None:
        for _ in range(2):
            try:
                self._page = next(self._round)
                break
            except StopIteration:
                self._page = _DARK
                self._round = self._pages.round(view)
        self._age_s = 0
        self._cells = []
        self._panel.fill(0)
        layout = self._layout
        for at in self._arrangement(view):
            font, x, y, _, flags = layout[at : at + 5]
            cell = Cell(self._panel, self._fonts[font], x, y, self._slot_width(at), flags & _ALIGN)
            self._cells.append((cell, at))

    def _arrangement(self, view: "View") -> range:
        """The slots of the page's first arrangement in which all fits, or else of its last."""
        layout, kind = self._layout, self._page[0][:3].encode()
        slots = range(0)
        end = 0
        while kind and end < len(layout):
            start = end + 4
            end = start + _SLOT_BYTES * layout[start - 1]
            if layout.startswith(kind, start - 4):
                slots = range(start, end, _SLOT_BYTES)
                for at in slots:
                    if _HEAD <= layout[at + 6] < _RULE and not layout[at + 4] & _SCROLLS:
                        room, font = self._slot_width(at), self._fonts[layout[at]]
                        if text_width(font, self._slot_text(at, view), room) > room:
                            break
                else:
                    break
        return slots

    def _slot_width(self, at: int) -> int:
        return self._layout[at + 3] + (self._spare if self._layout[at + 4] & _STRETCHES else 0)

    def _slot_text(self, at: int, view: "View") -> bytes:
        text = self._text(self._layout[at + 6], view)
        if self._layout[at + 7]:
            text += " " + self._text(self._layout[at + 7], view)
        return text.encode()

    def _text(self, which: int, view: "View") -> str:
        if which == _TIME:
            return self._time
        if which == _RULE:
            return "|"
        if which < _HEAD:
            seconds = f"{view.second % 60:02}"
            return seconds if which == _SECONDS else self._time + ":" + seconds
        forms = self._page[2] if which < _BODY else self._page[3]
        if forms is COUNTDOWN or forms is COUNTDOWN_TO:
            minutes, second = divmod(max(view.remaining_s, 0), 60)
            return f"{forms[0]}{minutes:02}:{second:02}"
        return forms[min(which & 3, len(forms) - 1)]

"""Finds each layout's places for pictures, so that layouts.txt need not repeat itself for them."""

from collections.abc import Iterator
from dataclasses import replace

from istiwa import BadInput
from istiwa_tools.build.fonts.faces import all_fonts
from istiwa_tools.build.fonts.layouts import (
    ALL_TIMES,
    PICTURE_ROWS,
    Arrangement,
    Layout,
    slots_in,
)

_PLACE = "a picture's place"
_ROWS = PICTURE_ROWS["picture"]
_HEAD, _BODY = (slot.texts for slot in slots_in(_PLACE, "head large, body large"))
_NAME_LEDS = 46  # the widest prayer's name
_TIME_LEDS = 38
_GAP_LEDS = 6


def _line(kind: str, source: str) -> Arrangement:
    return Arrangement(_PLACE, kind, slots_in(_PLACE, source))


def _grown(layout: Layout, kind: str, texts: tuple[int, int]) -> Iterator[Arrangement]:
    """The first way to show `kind`, if the large box of `texts` can become a picture's."""
    each = next(each for each in layout.arrangements if each.kind == kind)
    for at, slot in enumerate(each.slots):
        if slot.texts == texts and all_fonts()[slot.font].height >= _ROWS - 2:
            for top in (max(slot.top - 1, 0), slot.top, max(slot.top - 2, 0)):
                grown = replace(slot, font="picture", top=top)
                found = replace(each, slots=(*each.slots[:at], grown, *each.slots[at + 1 :]))
                try:
                    replace(layout, arrangements=[found, *layout.arrangements]).check()
                except BadInput:
                    continue
                yield found


def _running(layout: Layout) -> Arrangement | None:
    found = next(_grown(layout, "message", _BODY), None)
    return found and replace(found, kind="picture")


def _instead(each: Arrangement, kind: str, source: str) -> Arrangement:
    """With the slots in `source` for its picture's."""
    (box,) = (slot for slot in each.slots if slot.font == "picture")
    new = slots_in(_PLACE, source)
    return replace(each, kind=kind, slots=new + tuple(s for s in each.slots if s is not box))


def _beside_its_time(layout: Layout, running: Arrangement) -> Iterator[Arrangement]:
    """A name is read first, so it stands on the right."""
    (box,) = (slot for slot in running.slots if slot.font == "picture")
    right = box.right or layout.width
    name = right - max(_NAME_LEDS, (right - box.left - _GAP_LEDS) // 2)
    if name - _GAP_LEDS - box.left >= _TIME_LEDS:
        time = f"body large x={box.left}..{name - _GAP_LEDS} y={box.top} right"
        yield _instead(running, "pair", f"head picture x={name}..{right} y={box.top} left, {time}")


def _with_pictures(layout: Layout, one_time: Layout) -> Layout:
    if layout.height < _ROWS:
        return layout
    found, own = [], _running(one_time) or _line("picture", "body picture scroll")
    if layout.height >= 3 * _ROWS:
        clock = "digits-12x14" if layout.width >= 64 else "digits-6x14"
        top = layout.height // 2 - 8
        found.append(_line("picture", f"head tall-picture y={top} ink=name, time {clock}"))
    elif layout.height >= 2 * _ROWS:
        found.append(_line("picture", "head tall-picture ink=name"))
    running = _running(layout) or own
    if running.has_table:
        (box,) = (slot for slot in own.slots if slot.font == "picture")
        source = f"head.2 picture x={box.left}..{box.right or layout.width} y={box.top} scroll"
        found.append(_instead(own, "picture", source + " ink=next"))
    found.append(running)
    if layout is one_time:  # beside the table, a prayer has no page of its own
        found += [*_grown(layout, "pair", _HEAD), *_beside_its_time(layout, running)][:1]
    layout = replace(layout, arrangements=found + layout.arrangements)
    layout.check()
    return layout


def with_pictures(layouts: dict[str, Layout]) -> dict[str, Layout]:
    """Each with what display/view.py says of the kind `picture`."""
    return {
        name: _with_pictures(layout, layouts[name.removesuffix(ALL_TIMES)])
        for name, layout in layouts.items()
    }

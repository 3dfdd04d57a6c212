"""The layouts of a matrix that hangs beside a seven-segment board, and so needs no clock."""

from collections.abc import Collection
from dataclasses import replace

from istiwa.hisab import PRAYERS
from istiwa_tools.build.fonts.layouts import ALL_TIMES, Arrangement, Layout, all_parts, moved_slot

# Parts of layouts.txt that have no clock, with the least panel for each.
_PARTS = (("roomy", 128, 32), ("wide", 96, 16), ("medium", 64, 16))


def _weekday(heading: Arrangement) -> list[Arrangement]:
    """A date's head alone: its long form, its short one, and that in a small font."""
    (large,) = heading.slots
    short = replace(large, texts=(large.texts[0] + 1, 0))
    small = replace(short, font="narrow", top=large.top + 2)
    return [replace(heading, kind="date", slots=(slot,)) for slot in (large, short, small)]


def _without_clock(layout: Layout, shown: Collection[str]) -> Layout:
    own: list[Arrangement] = []
    for name, width, height in _PARTS:
        if not own and layout.width >= width and layout.height >= height:
            down = (layout.height - height) // 2
            for each in all_parts()[name]:
                slots = [moved_slot(slot, 0, down) for slot in each.slots]
                own.append(
                    replace(
                        each, slots=tuple(replace(s, left=int(layout.width > 255)) for s in slots)
                    )
                )
    if "date" in shown and own:
        own = _weekday(next(each for each in own if each.kind == "khutbah")) + [
            each for each in own if each.kind != "date"
        ]
    # The screen passes over a page that has no slots.
    left_out = {"clock", *{"hijri"}.intersection(shown)}
    taken = {each.kind for each in own} | {"glance"}
    own += [each for each in layout.arrangements if each.kind not in taken]
    own = [each for each in own if each.kind not in left_out]
    changed = replace(
        layout, arrangements=own + [Arrangement("", kind, ()) for kind in sorted(left_out)]
    )
    changed.check()
    return changed


def beside_digits(layouts: dict[str, Layout], shown: Collection[str]) -> dict[str, Layout]:
    """`shown` names the digits' groups. Only digits that lack a prayer leave a use for a table."""
    return {
        name: layout if name.endswith(ALL_TIMES) else _without_clock(layout, shown)
        for name, layout in layouts.items()
        if not (name.endswith(ALL_TIMES) and set(PRAYERS) <= set(shown))
    }

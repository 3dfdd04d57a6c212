"""Finds a colour panel's scan, chips and colour order, from what a person sees on it."""

import json
import re
from collections.abc import Callable, Iterator
from contextlib import suppress
from itertools import permutations
from typing import Any

from istiwa import BadInput
from istiwa_tools.boards import hub75
from istiwa_tools.device.doctor import Finding
from istiwa_tools.device.link import Link
from istiwa_tools.device.upkeep import say

Spec = dict[str, Any]

_KEYS = ("scan", "block", "upper_first", "chain", "upside_down", "driver", "order")
_BLOCKS = (8, 16, 4, 32, 64, 2, 1)
_SIGHTS = (
    "1 just that, 2 nothing, 3 broken lines, 4 upside down, 5 a row of panels turned, 0 give up"
)
_NO_CURE = (
    "no setting gave the pattern: check the 5 V supply, that the ribbon is in the IN socket, its"
    " wires, and width, height and stacked; panels with ICN2053, FM6353 or MBI5051 chips can't work"
)
_COLOUR_NAMES = {"r": "red", "g": "green", "b": "blue"}
_COLOUR_WORDS = {
    word: letter
    for letter, words in {"r": "r red m merah", "g": "g green h hijau", "b": "b blue biru"}.items()
    for word in words.split()
}


def _scans(spec: Spec) -> Iterator[Spec]:
    """Each other way in which a panel of this size may be scanned."""
    half = spec["height"] // spec["stacked"] // 2
    ways = [(half, 0, False)]
    ways += [(half // 2, block, first) for first in (False, True) for block in _BLOCKS]
    for way in ways:
        changes = dict(zip(_KEYS, way, strict=False))
        if spec | changes != spec:
            with suppress(BadInput):
                hub75.complete(spec | changes)
                yield changes


def _find_pattern(link: Link, spec: Spec, ask: Callable[[str], str]) -> Spec | None:
    """The panel for which the pattern looked right."""
    cures = {
        "2": iter([{"driver": "fm6126a"}] * (spec["driver"] != "fm6126a")),
        "3": _scans(spec),
        "4": iter([{"upside_down": not spec["upside_down"]}]),
        "5": iter([{"chain": "snake" if spec["chain"] == "rows" else "rows"}]),
        "0": iter(()),
    }
    while (sight := ask(f"What do you see? {_SIGHTS} [1]") or "1") != "1":
        if sight not in cures:
            continue
        changes = next(cures[sight], None)
        if not changes:
            return None
        spec = spec | changes
        hub75.complete(spec)
        say("", f"Trying {_written(changes)}")
        link.call("colour_test.pattern", spec)
    return spec


def order_for(order: str, seen: str) -> str:
    """What the panel's order is, if red, green and blue sent in `order` looked like `seen`."""
    return "".join(seen["rgb".index(meant)] for meant in order)


def _colours_seen(ask: Callable[[str], str]) -> str | None:
    """Their initials; None if they are not one of each."""
    while True:
        answer = ask("Name their colours from the left [red green blue]") or "rgb"
        words = re.findall("[a-z]+", answer)
        words = list(answer) if sorted(answer) == sorted("rgb") else words
        if len(words) == 3:
            seen = "".join(_COLOUR_WORDS.get(word, "?") for word in words)
            return seen if set(seen) == set("rgb") else None
        say("", "Give three words, such as: red blue dark")


def _written(changes: Spec) -> str:
    return ", ".join(
        f"{key} = {json.dumps(value)}" if value or key != "block" else "no block"
        for key, value in changes.items()
    )


def run(
    link: Link, board: Spec, ask: Callable[[str], str] | None, wait: Callable[[], None]
) -> Iterator[Finding]:
    """Without `ask`, each picture is shown for a `wait`, with the cure for each fault."""
    given = board["panel"]
    link.call("colour_test.pattern", given)
    say(
        "Panel",
        "it should show a frame, two straight diagonals and, at the top, an upright triangle",
    )
    spec = _find_pattern(link, given, ask) if ask else given
    if not spec:
        yield Finding("Panel", _NO_CURE, True)
        return
    if not ask:
        say("", 'If not: dark: set driver = "fm6126a"; broken lines: change scan and block')
        wait()

    link.call("colour_test.colours")
    say("Colours", "from the left, R should be red, G green and B blue, each over a plain bar")
    if not ask:
        for other in list(map("".join, permutations("rgb")))[1:]:
            names = " ".join(_COLOUR_NAMES[letter] for letter in other)
            say("", f'If {names}: set order = "{order_for(spec["order"], other)}"')
        wait()
    elif seen := _colours_seen(ask):
        spec = spec | {"order": order_for(spec["order"], seen)}
    else:
        pins = ", ".join(f"{name} on {spec[name]}" for name in hub75.COLOUR_PINS)
        yield Finding("Colours", f"a colour's wire is loose or crossed: check {pins}", True)
    if changes := {key: spec[key] for key in _KEYS if spec[key] != given[key]}:
        yield Finding("Panel", f"edit the board file and deploy: {_written(changes)}", True)

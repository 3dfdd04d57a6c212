"""Test patterns for a seven-segment board, and the questions that find an unknown one's wiring."""

import gzip
import json
import re
import sys
from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import Any, TypeVar

from istiwa import BadInput
from istiwa_tools.device.link import Link
from istiwa_tools.segments import groups
from istiwa_tools.segments.glyphs import GLYPHS, SEGMENTS, UNWIRED, encode, wiring

T = TypeVar("T")
Group = dict[str, Any]
Pattern = Sequence[Sequence[int]]  # pictures in turn, each a byte a digit from the controller out
# Shows a pattern until a line has been typed in answer to the question.
Ask = Callable[[Pattern, str], str]

BEAT_S = 0.6
_PERCENT = 30  # every segment of every digit may be lit
_DIAGRAM = """\
           aaa
          f   b
           ggg
          e   c
           ddd  p     p is the point or a colon, and - is nothing"""


def installed_section(link: Link, board: Mapping[str, Any]) -> dict[str, Any]:
    described = json.loads(gzip.decompress(bytes.fromhex(link.call("digit_test.description"))))
    return {**board["segments"], "groups": described["groups"]}


def show(link: Link, picture: Sequence[int]) -> None:
    link.call("digit_test.show", list(picture[::-1]), _PERCENT)


def _bytes(kind: str, group: Group, lit: Sequence[str]) -> list[int]:
    """`lit` has each digit's segments from the left; the result is in the chain's order."""
    sent = [
        encode(segments, wiring(kind, order), group["active_low"])
        for segments, order in zip(lit, group["order"], strict=True)
    ]
    return sent[::-1] if group["reversed"] else sent


def _numbered(group: Group, first: int) -> list[str]:
    """Rising figures from the left, with the group's points."""
    return [
        GLYPHS[str((first + place) % 10)] + "p" * (place + 1 in group["points"])
        for place in range(len(group["order"]))
    ]


def _whole(section: Mapping[str, Any], lit: Callable[[int, Group], Sequence[str]]) -> list[int]:
    picture = []
    for at, group in enumerate(section["groups"]):
        unused = group["shows"] == groups.UNUSED
        picture += _bytes(
            section["kind"], group, [""] * len(group["order"]) if unused else lit(at, group)
        )
    return picture + [0] * (len(groups.chain_of(section)) - len(picture))


def blank(section: Mapping[str, Any]) -> list[int]:
    return _whole(section, lambda _, group: [""] * len(group["order"]))


def patterns(section: Mapping[str, Any]) -> Iterator[tuple[str, Pattern, str]]:
    """A label, the pattern, and what it should look like if the board file is right."""
    used = {at: g["shows"] for at, g in enumerate(section["groups"]) if g["shows"] != groups.UNUSED}

    def alone(wanted: int) -> list[int]:
        return _whole(
            section, lambda at, g: _numbered(g, 1) if at == wanted else [""] * len(g["order"])
        )

    def every(segment: str) -> list[int]:
        return _whole(section, lambda _, group: [segment] * len(group["order"]))

    yield (
        "Groups",
        [picture for at in used for picture in [alone(at)] * 2],
        f"each in turn should read 1234… from its left, with its colon: {', '.join(used.values())}",
    )
    yield (
        "Segments",
        [every(segment) for segment in SEGMENTS],
        "on every digit, a segment should run clockwise from the top, then the middle and point",
    )


class _Finder:
    def __init__(self, kind: str, ask: Ask) -> None:
        self.kind, self.ask = kind, ask
        self.found: list[Group] = []
        self.dark = 0  # the byte that darkens most digits

    def _answer(self, pictures: Pattern, question: str, read: Callable[[str], T]) -> T:
        """Asks until the answer is understood. `pictures` start after the groups found so far."""
        before = [b for g in self.found for b in _bytes(self.kind, g, [""] * len(g["order"]))]
        rest = [self.dark] * groups.MOST_DIGITS
        pattern = [[*before, *picture, *rest][: len(rest)] for picture in pictures]
        while True:
            try:
                return read(self.ask(pattern, question).strip())
            except BadInput as error:
                print(f"{'':<10}{error}")

    def _yes(self, pictures: Pattern, question: str) -> bool:
        def read(answer: str) -> bool:
            if answer.lower() not in ("y", "yes", "ya", "n", "no", "t", "tidak"):
                raise BadInput("answer y or n")
            return answer.lower().startswith("y")

        return self._answer(pictures, question + " [y/n]", read)

    def _next_group(self) -> Group | None:
        def named(answer: str) -> str:
            if answer.lower() in ("end", "none"):
                return {"end": "", "none": groups.UNUSED}[answer.lower()]
            return groups.group_named(answer)

        blink = [[255 - self.dark], [self.dark]]
        question = "Which group has the blinking digit? (none; or end, if no group is left)"
        if not (shows := self._answer(blink, question, named)):
            return None
        group = {
            "shows": shows,
            "order": SEGMENTS,
            "active_low": bool(self.dark),
            "reversed": False,
        }
        if shows == groups.UNUSED:
            return groups.completed_group(group)
        usual, _, examples = groups.FORMATS[shows]
        question = f"What is its format? ({examples}; a - takes a digit) [{usual}]"
        group["format"] = self._answer(
            blink, question, lambda text: groups.checked_format(shows, text or usual)
        )
        group["reversed"] = not self._yes(blink, "Is the blinking digit the group's leftmost?")
        size = len(groups.places(str(group["format"])))
        group["active_low"] = not self._yes([[255] * size], "Is the whole group lit, as 8s?")
        return groups.completed_group(group)

    def _counts(self, group: Group) -> bool:
        pattern = [
            _bytes(self.kind, group, _numbered(group | {"points": []}, n)) for n in range(10)
        ]
        return self._yes(pattern, "Does it count 0123…, 1234…, 2345…, every figure well formed?")

    def _walk_segments(self, group: Group) -> None:
        size = len(group["order"])

        def letters(answer: str) -> str:
            text = re.sub(r"\s", "", answer.lower()).replace(":", "p").replace(".", "p")
            text = "p" if text == "dp" else text
            if len(text) not in (1, size) or set(text) - set(SEGMENTS + UNWIRED):
                raise BadInput(f"give one of a to g, p or -; or one for each of the {size} digits")
            return text * size if len(text) == 1 else text

        print(_DIAGRAM)
        while True:
            seen = []
            for number, output in enumerate(SEGMENTS, 1):
                byte = encode(output, wiring(self.kind, SEGMENTS), group["active_low"])
                question = (
                    f"Output {number} of 8: which segment is lit? (if the digits differ, one each)"
                )
                seen.append(self._answer([[byte] * size], question, letters))
            try:
                group["order"] = [groups.checked_order("".join(o)) for o in zip(*seen, strict=True)]
                return
            except BadInput as error:
                print(f"{'':<10}That can't be right, as {error}. Is a segment dead? Once more:")

    def _find_colons(self, group: Group) -> None:
        """A colon is the point of the digit before it, or of the one after, or is always lit."""
        usual, group["points"] = group["points"], []
        for number, point in enumerate(usual, 1):
            for place in point, point + 1:
                lit = ["p" * (at + 1 == place) for at in range(len(group["order"]))]
                pattern = [_bytes(self.kind, group, lit), _bytes(self.kind, group, [""] * len(lit))]
                if self._yes(pattern, f"Does its colon or point number {number} blink?"):
                    group["points"].append(place)
                    break

    def run(self) -> list[Group]:
        self.dark = (
            0 if self._yes([[255] * groups.MOST_DIGITS], "Are most digits lit, as 8s?") else 255
        )
        while sum(len(group["order"]) for group in self.found) < groups.MOST_DIGITS:
            if not (group := self._next_group()):
                break
            if group["shows"] != groups.UNUSED:
                size = len(group["order"])
                earlier = [g["order"] for g in self.found if g["shows"] != groups.UNUSED]
                if earlier:
                    group["order"] = (
                        earlier[-1] if len(earlier[-1]) == size else earlier[-1][:1] * size
                    )
                while not self._counts(group):
                    self._walk_segments(group)
                self._find_colons(group)
            self.found.append(group)
        while self.found and self.found[-1]["shows"] == groups.UNUSED:
            self.found.pop()
        return self.found


def find_groups(kind: str, ask: Ask) -> list[Group]:
    return _Finder(kind, ask).run()


def as_toml(found: Sequence[Group]) -> str:
    """Each group says all of its wiring, so nothing else in [segments] has to change."""
    entries: list[Group] = []
    for group in found:
        entry = {"shows": group["shows"]}
        if group["shows"] == groups.UNUSED:
            if entries and entries[-1]["shows"] == groups.UNUSED:
                entries[-1]["count"] += 1
                continue
            entry["count"] = 1
        else:
            orders = group["order"]
            entry |= {
                "format": group["format"],
                "order": orders if len(set(orders)) > 1 else orders[0],
            }
            if group["points"] != groups.usual_points(group["format"]):
                entry["points"] = group["points"]
        entries.append(entry | {name: group[name] for name in ("active_low", "reversed")})
    lines = (", ".join(f"{key} = {json.dumps(value)}" for key, value in e.items()) for e in entries)
    return "groups = [\n" + "".join(f"    {{ {line} }},\n" for line in lines) + "]"


def check_findable(board: Mapping[str, Any]) -> None:
    if "segments" not in board:
        raise BadInput(
            "--find-digits needs a clock with [segments] in its board file: deploy one that has the"
            " right kind and pins, with any groups"
        )
    if not sys.stdin.isatty():
        raise BadInput("--find-digits asks questions, so it needs a terminal")

"""What the chips' outputs make a board's digits show."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from istiwa_tools.segments.glyphs import GLYPHS, decode
from istiwa_tools.segments.groups import UNUSED, chain_of

_CHARACTERS = {segments: character for character, segments in reversed(GLYPHS.items())}


@dataclass(frozen=True)
class Digits:
    section: Mapping[str, Any] = field(repr=False, hash=False)  # the board file's [segments]
    outputs: bytes  # a byte for each digit, the farthest first
    brightness: int  # percent

    def lit(self) -> list[str]:
        """Each digit's lit segments, from the controller outwards."""
        return [
            decode(byte, digit.wired, digit.active_low) * (self.brightness > 0)
            for digit, byte in zip(chain_of(self.section), self.outputs[::-1], strict=True)
        ]

    def by_group(self) -> list[list[str]]:
        """The same for each group of the board file, from its left."""
        groups = [[""] * len(group["order"]) for group in self.section["groups"]]
        for digit, segments in zip(chain_of(self.section), self.lit(), strict=True):
            if digit.shows != UNUSED:
                groups[digit.group][digit.place] = segments
        return groups

    @property
    def dark(self) -> bool:
        return not any(map(any, self.by_group()))

    def text(self) -> dict[str, str]:
        """As read, by what each group shows. Every lit point is a full stop."""
        texts: dict[str, list[str]] = {}
        for group, digits in zip(self.section["groups"], self.by_group(), strict=True):
            if group["shows"] != UNUSED:
                read = (_CHARACTERS.get(s.rstrip("p"), "?") + "." * ("p" in s) for s in digits)
                texts.setdefault(group["shows"], []).append("".join(read))
        return {name: " ".join(parts) for name, parts in texts.items()}

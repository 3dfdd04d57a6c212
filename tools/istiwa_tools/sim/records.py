"""What the simulator hands back: events, and pictures of the panel."""

import json
from dataclasses import dataclass
from datetime import datetime
from typing import Any


@dataclass(frozen=True)
class Event:
    time: datetime  # true time, whatever the clock believes
    name: str
    fields: dict[str, Any]

    def __getitem__(self, field: str) -> Any:
        return self.fields[field]

    def matches(self, name: str, fields: dict[str, Any]) -> bool:
        return self.name == name and fields.items() <= self.fields.items()

    def console_lines(self) -> list[str]:
        """What the board printed, if that is what this event is."""
        if self.name == "phase":
            return [f"istiwa: phase {self['phase']} {self['prayer']}".rstrip()]
        if self.name == "log":
            return [f"istiwa: {self['kind']} {self['text']}".rstrip()]
        text: str = self.fields.get({"console": "text", "exit": "error"}.get(self.name, ""), "")
        return text.splitlines()

    def to_json(self) -> str:
        head = {"time": self.time.isoformat(timespec="milliseconds"), "event": self.name}
        return json.dumps(head | dict(sorted(self.fields.items())), ensure_ascii=False)

    __repr__ = to_json


@dataclass(frozen=True)
class Frame:
    bitmap: bytes  # rows from the top, eight LEDs a byte, the leftmost in the top bit
    width: int
    height: int
    brightness: int  # the time that a lit LED is on, as a percentage of the most it could be
    colours: bytes = b""  # of a colour panel: each LED's red, green and blue, in sRGB

    @property
    def dark(self) -> bool:
        return not any(self.bitmap)

    def lit(self, x: int, y: int) -> bool:
        return bool(self.bitmap[(y * self.width + x) >> 3] >> (7 - x % 8) & 1)

    def colour(self, x: int, y: int) -> tuple[int, ...]:
        """Empty on a single-colour panel."""
        at = 3 * (y * self.width + x)
        return tuple(self.colours[at : at + 3])

    def text(self) -> str:
        return "\n".join(
            "".join("#" if self.lit(x, y) else "." for x in range(self.width))
            for y in range(self.height)
        )

"""What the host said about this boot, and about the world around the board."""

import json
import sys

if False:  # types only
    from collections.abc import Callable
    from typing import Any


def receive() -> "Any":
    """The host's next message; None once it has gone."""
    size = sys.stdin.buffer.read(8)  # it comes first, as `readline` takes a system call a byte
    return json.loads(sys.stdin.buffer.read(int(size))) if size else None


setup: "dict[str, Any]" = receive()
board: "dict[str, Any]" = setup["board"]
conditions: "dict[str, Any]" = setup["conditions"]
noticers: "list[Callable[[], None]]" = []  # called when the conditions have changed
kept: "dict[str, Any]" = setup["kept"]  # what outlives a reset: the host hands it to the next boot
chip: str = board["chip"]
esp32: bool = board["port"] == "esp32"


class Dice:
    """A seeded generator of its own, so that no part's draws disturb another's."""

    def __init__(self, stream: int) -> None:
        self._state: int = (
            setup["seed"] * 7919 + setup["boots"] * 104729 + stream
        ) % 2147483646 + 1
        self.fraction()

    def fraction(self) -> float:
        self._state = self._state * 48271 % 2147483647
        return self._state / 2147483647

    def below(self, limit: int) -> int:
        return int(self.fraction() * limit)

    def noise(self, count: int) -> bytes:
        return bytes([self.below(256) for _ in range(count)])

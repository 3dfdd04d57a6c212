"""What a connected board runs, and whether that suits a board file."""

from dataclasses import dataclass
from typing import Any

from istiwa import BadInput
from istiwa_tools.device.link import Link

_MPY_FORMAT = (6, 3)
# The ESP32's RMT takes `resolution_hz` from 1.27, and the Pico's SPI `miso=None` from 1.25.
_OLDEST = (1, 28)  # that has been tried
# mpy-cross's names, in the order of py/persistentcode.h
_ARCHITECTURES = (
    *(None, "x86", "x64", "armv6", "armv6m", "armv7m", "armv7em", "armv7emsp", "armv7emdp"),
    *("xtensa", "xtensawin", "rv32imc", "rv64imc"),
)


@dataclass(frozen=True)
class MicroPython:
    python: str
    version: tuple[int, ...]
    model: str  # such as "Raspberry Pi Pico W with RP2040"
    mpy: int
    radio: bool

    @classmethod
    def on(cls, link: Link) -> "MicroPython":
        facts = link.call("describe")
        return cls(**facts | {"version": tuple(facts["version"])})

    def __str__(self) -> str:
        return f"MicroPython {'.'.join(map(str, self.version))}, {self.model}"

    @property
    def chip(self) -> str:
        chip = self.model.rpartition(" with ")[2].lower()
        return "esp32" if chip in ("esp32-d2wd", "esp32-unicore") else chip

    @property
    def architecture(self) -> str | None:
        return _ARCHITECTURES[self.mpy >> 10 & 15]

    def check(self, board: dict[str, Any]) -> None:
        """Raise if the clock can't run here."""
        flash = f"`istiwa flash --board {board['name']}`"
        if self.chip != board["chip"]:
            raise BadInput(
                f"wrong chip: {board['name']} is for an {board['chip'].upper()}, but this is a "
                f"{self.model}; `istiwa boards` lists the boards to choose from"
            )
        if self.python != "micropython" or (self.mpy & 255, self.mpy >> 8 & 3) != _MPY_FORMAT:
            raise BadInput(
                f"the board has {self}, which can't load this clock's .mpy 6.3 files: run {flash}"
            )
        if self.version < _OLDEST:
            raise BadInput(
                f"the board has {self}, and the clock needs {_OLDEST[0]}.{_OLDEST[1]} or later: "
                f"run {flash}"
            )
        if board["radio"] and not self.radio:
            raise BadInput(
                f"{board['name']} needs Wi-Fi, but {self} has none: on a Pico W run {flash}; "
                "for a plain Pico choose a board without a radio from `istiwa boards`"
            )

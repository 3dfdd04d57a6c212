"""What a connected board runs, and whether that suits a board file."""

from dataclasses import dataclass
from typing import Any

from istiwa import BadInput
from istiwa_tools.boards.chips import chip_named, chip_of
from istiwa_tools.boards.pins import psram_fault
from istiwa_tools.build.signing import ARCHITECTURES, MPY_FORMAT
from istiwa_tools.device.link import Link

_OLDEST = (1, 27)  # the first whose RMT takes `resolution_hz`, and whose DMA closes cleanly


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
        return chip_named(self.model.rpartition(" with ")[2])

    @property
    def architecture(self) -> str | None:
        return ARCHITECTURES[self.mpy >> 10 & 15]

    def check(self, board: dict[str, Any]) -> None:
        """Raise if the clock can't run here."""
        flash = f"`istiwa flash --board {board['name']}`"
        if self.chip == board["chip"] + "riscv":
            raise BadInput(f"the board has {self}, and the clock needs the Arm image: run {flash}")
        if self.chip != board["chip"]:
            raise BadInput(
                f"wrong chip: {board['name']} is for an {chip_of(board).label}, but this is a "
                f"{self.model}; `istiwa boards` lists the boards to choose from"
            )
        if self.python != "micropython" or (self.mpy & 255, self.mpy >> 8 & 3) != MPY_FORMAT:
            raise BadInput(
                f"the board has {self}, which can't load this clock's .mpy 6.3 files: run {flash}"
            )
        if self.version < _OLDEST:
            raise BadInput(
                f"the board has {self}, and the clock needs {_OLDEST[0]}.{_OLDEST[1]} or later: "
                f"run {flash}"
            )
        if fault := psram_fault(board, "SPIRAM" in self.model):
            raise BadInput(f"the board's MicroPython {fault}: run {flash}")
        if board["radio"] and not self.radio:
            raise BadInput(
                f"{board['name']} needs Wi-Fi, but {self} has none: on a Pico W run {flash}; "
                "for a plain Pico choose a board without a radio from `istiwa boards`"
            )

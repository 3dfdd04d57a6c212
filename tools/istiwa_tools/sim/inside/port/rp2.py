"""`rp2`: PIO and DMA."""

from .dma import DMA
from .pio import StateMachine, loaded
from .pio_assembler import PIOASMError
from .pio_assembler import Program as asm_pio

__all__ = ["DMA", "PIO", "PIOASMError", "StateMachine", "asm_pio"]


class PIO:
    IN_LOW, IN_HIGH, OUT_LOW, OUT_HIGH = 0, 1, 2, 3
    SHIFT_LEFT, SHIFT_RIGHT = 0, 1
    JOIN_NONE, JOIN_TX, JOIN_RX = 0, 1, 2

    def __init__(self, id: int) -> None:
        self._programs = loaded[id]

    def remove_program(self, program: asm_pio) -> None:
        if program in self._programs:
            self._programs.remove(program)

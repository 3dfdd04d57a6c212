"""`rp2.asm_pio`, for the instructions that drive pins, in the RP2040's own encoding."""

if False:  # types only
    from collections.abc import Callable
    from typing import Any

JMP, OUT, PULL, MOV, SET = 0, 3, 4, 5, 7
PINS, X, Y, NULL, PC, ISR, OSR = 0, 1, 2, 3, 5, 6, 7
OUT_EXEC = 7
_CONDITIONS = {"not_x": 1, "x_dec": 2, "not_y": 3, "y_dec": 4, "x_not_y": 5, "not_osre": 7}
_PLACES = {"pins": PINS, "x": X, "y": Y, "null": NULL, "pc": PC, "isr": ISR, "osr": OSR}


class PIOASMError(Exception):
    pass


class _Instruction:
    def __init__(self, operation: int, operands: int, label: "Any" = None) -> None:
        self.word, self.label = operation << 13 | operands, label
        self.side_value: int | None = None
        self.cycles = 0

    def side(self, value: int) -> "_Instruction":
        self.side_value = value
        return self

    def delay(self, cycles: int) -> "_Instruction":
        self.cycles = cycles
        return self

    __getitem__ = delay


def _as_tuple(pins: "Any") -> "tuple[int, ...]":
    return () if pins is None else (pins,) if isinstance(pins, int) else tuple(pins)


class Program:
    def __init__(
        self,
        *,
        out_init: "Any" = None,
        set_init: "Any" = None,
        sideset_init: "Any" = None,
        out_shiftdir: int = 0,
        autopull: bool = False,
        pull_thresh: int = 32,
        fifo_join: int = 0,
    ) -> None:
        self.out_pins, self.set_pins = _as_tuple(out_init), _as_tuple(set_init)
        self.side_pins = _as_tuple(sideset_init)
        self.shift_right, self.autopull, self.threshold = out_shiftdir, autopull, pull_thresh
        self.side_optional = False
        self.words: list[int] = []
        self.wrap_from, self.wrap_to = -1, 0
        self._instructions: list[_Instruction] = []
        self._labels: dict[Any, int] = {}

    def _add(self, operation: int, operands: int, label: "Any" = None) -> _Instruction:
        self._instructions.append(_Instruction(operation, operands, label))
        return self._instructions[-1]

    def _jump(self, *operands: "Any") -> _Instruction:
        return self._add(JMP, operands[0] << 5 if len(operands) == 2 else 0, operands[-1])

    def _out(self, place: int, bits: int) -> _Instruction:
        if not 0 < bits <= 32:
            raise PIOASMError(f"invalid bit count {bits}")
        return self._add(OUT, place << 5 | bits & 31)

    def _names(self) -> "dict[str, Any]":
        names: dict[str, Any] = {
            "exec": OUT_EXEC,
            "block": 0,
            "jmp": self._jump,
            "out": self._out,
            "pull": lambda block=0: self._add(PULL, 0xA0),
            "mov": lambda place, source: self._add(MOV, place << 5 | source),
            "nop": lambda: self._add(MOV, Y << 5 | Y),
            "set": lambda place, value: self._add(SET, place << 5 | value),
            "invert": lambda source: source | 8,
            "label": lambda name: self._labels.update({name: len(self._instructions)}),
            "wrap_target": lambda: setattr(self, "wrap_to", len(self._instructions)),
            "wrap": lambda: setattr(self, "wrap_from", len(self._instructions) - 1),
        }
        return names | _CONDITIONS | _PLACES

    def __call__(self, source: "Callable[[], None]") -> "Program":
        scope = source.__globals__
        saved = dict(scope)
        scope.clear()  # as on the board, the module's own names are out of reach
        scope.update(self._names())
        try:
            source()
        finally:
            scope.clear()
            scope.update(saved)
        sides = [instruction.side_value for instruction in self._instructions]
        self.side_optional = bool(self.side_pins) and None in sides
        self.delay_bits = 5 - len(self.side_pins) - self.side_optional
        self.words = [self._encode(instruction) for instruction in self._instructions]
        self.wrap_from %= len(self.words)
        return self

    def _encode(self, instruction: _Instruction) -> int:
        word = instruction.word | instruction.cycles << 8
        if instruction.cycles >> self.delay_bits:
            raise PIOASMError("delay too large")
        if instruction.side_value is not None:
            if not self.side_pins or instruction.side_value >> len(self.side_pins):
                raise PIOASMError("sideset too large")
            word |= self.side_optional << 12 | instruction.side_value << 8 + self.delay_bits
        if instruction.label is not None:
            if instruction.label not in self._labels:
                raise PIOASMError(f"unknown label {instruction.label}")
            word |= self._labels[instruction.label]
        return word

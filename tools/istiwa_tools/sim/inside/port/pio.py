"""`rp2.StateMachine`: runs the driver's own PIO program, on the words that DMA brings it.

Following 8 MHz all day would take years, so it runs only on demand, for the last two scans.
"""

import errno

from .. import timeline, wires, world
from . import dma
from .gpio import number
from .pio_assembler import ISR, JMP, MOV, NULL, OSR, OUT, OUT_EXEC, PC, PINS, PULL, SET, X, Y

if False:  # types only
    from typing import Any

    from .pio_assembler import Program

_REPLAYED_US = 9000
_SYSTEM_HZ = 150_000_000 if world.chip == "rp2350" else 125_000_000
_WORD = 0xFFFFFFFF
_X_DEC, _Y_DEC = 2, 4
_OPERATION = 0xE0FF  # an instruction without its delay and side-set

loaded: "list[list[Program]]" = [[], []]  # in each PIO's 32 words


class StateMachine:
    def __init__(
        self, id: int, program: "Program | None" = None, *args: int, **pins: "Any"
    ) -> None:
        if not 0 <= id < 8:
            raise ValueError("invalid StateMachine")
        self._id = id
        self.tx_fifo = dma.TX_FIFOS[id]
        self._engine = self._catch_up
        if program:
            self.init(program, *args, **pins)

    def init(
        self,
        program: "Program",
        freq: int = _SYSTEM_HZ,
        *,
        out_base: "Any" = None,
        set_base: "Any" = None,
        sideset_base: "Any" = None,
    ) -> None:
        programs = loaded[self._id >> 2]
        if program not in programs:
            if sum(len(each.words) for each in programs + [program]) > 32:
                raise OSError(errno.ENOMEM)
            programs.append(program)
        if not _SYSTEM_HZ // 65536 <= freq <= _SYSTEM_HZ:
            raise ValueError("freq out of range")
        self.active(False)
        self._program, self._cycle_us = program, 1e6 / freq
        self._out_pins = self._claim(out_base, program.out_pins)
        self._set_pins = self._claim(set_base, program.set_pins)
        self._side_pins = self._claim(sideset_base, program.side_pins)
        self._registers = [0] * 8
        self._pc, self._shifted_out = 0, 32
        self._forced: int | None = None  # an instruction that came from the stream
        self._time_us = 0.0

    @staticmethod
    def _claim(base: "Any", states: "tuple[int, ...]") -> "list[int]":
        pins = [] if base is None else [number(base) + i for i in range(len(states))]
        for pin, state in zip(pins, states):
            wires.claim(pin, "pio" if state & 2 else "", state & 1 if state & 2 else wires.FLOATING)
        return pins

    def active(self, on: "Any" = None) -> bool:
        running = self._engine in wires.engines
        if on and not running:
            self._time_us = timeline.now
            wires.engines.append(self._engine)
        elif running and on is not None and not on:
            self._catch_up()
            wires.engines.remove(self._engine)
        return self._engine in wires.engines

    def _catch_up(self) -> None:
        skipped_us = int(timeline.now - _REPLAYED_US - self._time_us)
        if skipped_us > 0:
            wires.skipped_us += skipped_us
            self._time_us += skipped_us
        while self._time_us < timeline.now:
            if not self._step():
                self._time_us = timeline.now  # it waits for data

    def _drive(self, pins: "list[int]", value: int) -> None:
        for pin in pins:
            if wires.owners[pin] == "pio":
                wires.drive_at(pin, value & 1, self._time_us)  # type: ignore[arg-type]
            value >>= 1

    def _pull(self) -> bool:
        word = dma.next_word(self._id)
        if word is not None:
            self._registers[OSR], self._shifted_out = word, 0
        return word is not None

    def _shift_out(self, bits: int) -> int:
        word = self._registers[OSR]
        self._shifted_out = min(32, self._shifted_out + bits)
        if self._program.shift_right:
            self._registers[OSR] = word >> bits
            return word & (1 << bits) - 1
        self._registers[OSR] = (word & (1 << 32 - bits) - 1) << bits
        return word >> 32 - bits

    def _put(self, place: int, value: int, pins: "list[int]") -> None:
        if place == PINS:
            self._drive(pins, value)
        elif place == PC:
            self._pc = value & 31
        elif place in (X, Y, ISR, OSR):
            self._registers[place] = value
        elif place != NULL:
            raise NotImplementedError("that PIO destination is not simulated")

    def _holds(self, condition: int) -> bool:
        registers = self._registers
        x, y = registers[X], registers[Y]
        if condition in (_X_DEC, _Y_DEC):
            registers[condition >> 1] = registers[condition >> 1] - 1 & _WORD
        more = self._shifted_out < self._program.threshold
        return (True, not x, x != 0, not y, y != 0, x != y, False, more)[condition]

    def _clock_out_word(self) -> bool:
        """Take 32 turns of the usual loop (a bit with the clock low, then clock high) as one."""
        program, here = self._program, self._pc
        loop = [OUT << 13 | 1, JMP << 13 | 1 << 12 | _X_DEC << 5 | here]
        if program.words[here : here + 2] != loop or program.delay_bits != 4:
            return False
        if self._registers[X] < 32 or program.shift_right or program.threshold != 32:
            return False
        pins = (self._side_pins[0], self._out_pins[0])
        if pins not in wires.spi_receivers or any(wires.owners[pin] != "pio" for pin in pins):
            return False
        wires.spi_receivers[pins](self._shift_out(32).to_bytes(4, "big"))
        self._registers[X] -= 32
        self._time_us += 64 * self._cycle_us
        return True

    def _clock_out_samples(self) -> bool:
        """Likewise for a colour panel's loop: all its whole words but the last."""
        program, here = self._program, self._pc
        loop = [OUT << 13 | 4 << 10 | 8, JMP << 13 | 5 << 10 | _X_DEC << 5 | here]
        if program.words[here : here + 2] != loop or program.delay_bits != 2:
            return False
        if self._registers[X] < 4 or not program.shift_right or program.threshold != 32:
            return False
        pins = tuple(self._side_pins[:1] + self._out_pins)
        if pins not in wires.sample_receivers or any(wires.owners[pin] != "pio" for pin in pins):
            return False
        samples = self._shift_out(32).to_bytes(4, "little")
        samples += dma.next_words(self._id, (self._registers[X] >> 2) - 1)
        wires.sample_receivers[pins](samples)
        self._registers[X] -= len(samples)
        self._time_us += 2 * len(samples) * self._cycle_us
        return True

    def _step(self) -> bool:
        """One instruction; False if it is stalled."""
        program, registers, here = self._program, self._registers, self._pc
        word = program.words[here] if self._forced is None else self._forced
        operation, place, operand = word >> 13, word >> 5 & 7, word & 31
        cycles = 1 + (word >> 8 & (1 << program.delay_bits) - 1)
        if word & 1 << 12 or not program.side_optional:
            self._drive(self._side_pins, word >> 8 + program.delay_bits)
        empty = self._shifted_out >= program.threshold
        if program.autopull and operation in (OUT, PULL):
            if empty and not self._pull():
                return False
            fresh = operation == OUT and self._forced is None and not self._shifted_out
            if fresh and not world.setup["every_scan"]:
                if self._clock_out_word() or self._clock_out_samples():
                    return True
        elif operation == PULL and not self._pull():
            return False
        if self._forced is None:
            self._pc = program.wrap_to if here == program.wrap_from else here + 1
        self._forced = None
        if word & _OPERATION in (_X_DEC << 5 | here, _Y_DEC << 5 | here):
            # A delay loop: take all the turns that fit.
            turns = int((timeline.now - self._time_us) / self._cycle_us) // cycles
            turns = min(turns, registers[place >> 1])
            registers[place >> 1] -= turns
            cycles *= turns + 1
        if operation == JMP:
            if self._holds(place):
                self._pc = operand
        elif operation == OUT and place == OUT_EXEC:
            self._forced, cycles = self._shift_out(operand or 32) & 0xFFFF, 1
        elif operation == OUT:
            self._put(place, self._shift_out(operand or 32), self._out_pins)
        elif operation == SET:
            self._put(place, operand, self._set_pins)
        elif operation == MOV and operand & 7 in (X, Y, NULL, ISR, OSR) and operand < 16:
            self._put(place, registers[operand & 7] ^ (_WORD if operand & 8 else 0), self._out_pins)
            if place == OSR:
                self._shifted_out = 0
        elif operation != PULL:
            raise NotImplementedError(f"PIO instruction {word:#06x} is not simulated")
        self._time_us += cycles * self._cycle_us
        return True

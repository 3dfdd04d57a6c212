"""`esp32.RMT`: pulses that the hardware ends by itself, whatever the CPU is doing."""

from .. import timeline, wires
from .gpio import output_number

if False:  # types only
    from typing import Any


class RMT:
    PULSE_MAX = 32767

    def __init__(
        self,
        id: int = -1,
        *,
        pin: "Any",
        resolution_hz: "int | None" = None,
        clock_div: "int | None" = None,
        idle_level: bool = False,
    ) -> None:
        if resolution_hz is not None and clock_div is not None:
            raise ValueError("resolution_hz and clock_div are mutually exclusive")
        if clock_div is not None and not 1 <= clock_div <= 255:
            raise ValueError("clock_div must be between 1 and 255")
        self._hertz = 80_000_000 // clock_div if clock_div else resolution_hz or 10_000_000
        self._pin = output_number(pin)
        self._idle = int(bool(idle_level))
        self._done_us = 0
        wires.catch_up()
        wires.claim(self._pin, "rmt", 0)  # the idle level holds only after a first pulse

    def _check_open(self) -> None:
        if self._pin < 0:
            raise OSError("already deinitialized")

    def wait_done(self, *, timeout: int = 0) -> bool:
        self._check_open()
        left_us = max(0, self._done_us - timeline.now)
        timeline.spend(left_us if timeout < 0 else min(left_us, timeout * 1000))
        return timeline.now >= self._done_us

    def write_pulses(self, durations: "Any", levels: "Any" = True) -> None:
        self.wait_done(timeout=-1)
        if not isinstance(levels, (tuple, list)):
            levels = [(bool(levels) + i) & 1 for i in range(len(durations))]
        elif isinstance(durations, int):
            durations = [durations] * len(levels)
        if not isinstance(durations, (tuple, list)):
            raise TypeError("object isn't a tuple or list")
        if len(durations) != len(levels):
            raise ValueError("duration and data must have same length")
        if not levels:
            raise ValueError("No pulses")
        edges, ticks = [], 0
        for duration, level in zip(durations, levels):
            if not duration & self.PULSE_MAX:  # the field has 15 bits, and 0 ends the train
                break
            edges.append((timeline.now + ticks * 1_000_000 // self._hertz, self._pin, int(level)))
            ticks += duration & self.PULSE_MAX
        self._done_us = timeline.now + ticks * 1_000_000 // self._hertz
        if wires.owners[self._pin] == "rmt":
            wires.coming.extend(edges + [(self._done_us, self._pin, self._idle)])
            wires.settle()

    def deinit(self) -> None:
        if self._pin >= 0:  # its pin's output goes off, whatever has been routed to it since
            wires.claim(self._pin, "")
        self._pin = -1

"""UTC to the millisecond, counted on the processor's ticks."""

from time import ticks_add, ticks_diff, ticks_ms

from micropython import const

_STEER_DAMPING_S = const(1200)  # so that a few ms of noise can't swing the rate


class Clock:
    """It runs from 2000-01-01 at reset; the time means nothing until `trusted`."""

    def __init__(self) -> None:
        self.trusted = False
        self.doubtful = False  # the estimated error has passed a minute
        self.second = 0
        self.ticks = ticks_ms()  # when `second` began
        self._slow_ppb = 0
        self._owed_ns = 0

    def now_s(self) -> int:
        return self.second + ticks_diff(ticks_ms(), self.ticks) // 1000

    def now_ms(self) -> int:
        return ticks_diff(ticks_ms(), self.ticks) + self.second * 1000

    def ms_into_second(self) -> int:
        return ticks_diff(ticks_ms(), self.ticks) % 1000

    def shift(self, offset_ms: int, span_s: int = 0) -> None:
        """Move the time. If the crystal lost `offset_ms` in `span_s`, learn its rate too.

        Each call also applies that rate, and keeps the tick count far from wrapping.
        """
        ticks = ticks_ms()
        elapsed_ms = ticks_diff(ticks, self.ticks)
        self._owed_ns += elapsed_ms // 1000 * self._slow_ppb
        elapsed_ms += offset_ms + self._owed_ns // 1_000_000
        self._owed_ns %= 1_000_000
        self.second += elapsed_ms // 1000
        self.ticks = ticks_add(ticks, -(elapsed_ms % 1000))
        if abs(offset_ms) * 5 < span_s:  # no crystal is 200 ppm off
            self._slow_ppb += offset_ms * 1_000_000 // (span_s + _STEER_DAMPING_S)

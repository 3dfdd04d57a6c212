"""A push button to ground, polled once a frame."""

import time

from micropython import const

if False:  # types only
    from typing import Any

    from machine import Pin

_LONG_HOLD = const(3)
_SECOND_PRESS = const(4)
_SECOND_MS = const(700)
_AFTER_MS = const((20, 3000, 10_000))  # the first outlasts a bounce or a spike on the wire


class Button:
    def __init__(self, pin: "Pin") -> None:
        self.pin = pin
        self._down_ms: Any = None
        self.start: Any = None  # of the last press
        # A button that is stuck must not reset the password at every power cut.
        self._reported = 0 if pin.value() else _LONG_HOLD

    def poll(self) -> int:
        """1 for a press, then 2 and 3 for a hold and a long hold, each once; otherwise 0.

        A press soon after another gives 4 in place of 1.
        """
        if self.pin.value():
            self._down_ms = None
            self._reported = 0
        elif self._down_ms is None:
            self._down_ms = time.ticks_ms()
        elif self._reported < _LONG_HOLD:
            if time.ticks_diff(time.ticks_ms(), self._down_ms) >= _AFTER_MS[self._reported]:
                self._reported += 1
                if self._reported == 1:
                    before, self.start = self.start, self._down_ms
                    if before and 0 < time.ticks_diff(self.start, before) < _SECOND_MS:
                        self.start = None
                        return _SECOND_PRESS
                return self._reported
        return 0

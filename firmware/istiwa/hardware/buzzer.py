"""A passive buzzer, which needs a tone. An active one, like a relay, is a `machine.Signal`."""

from machine import PWM, Pin
from micropython import const

_TONE_HZ = const(2700)  # small buzzers resonate between 2 and 4 kHz


class PassiveBuzzer:
    def __init__(self, pin: Pin, active_low: bool) -> None:
        self._silent = 65535 if active_low else 0  # no current through the coil
        self._pwm = PWM(pin, freq=_TONE_HZ, duty_u16=self._silent)

    def on(self) -> None:
        self._pwm.duty_u16(32768)

    def off(self) -> None:
        self._pwm.duty_u16(self._silent)

"""`machine.Pin`, `machine.Signal` and `machine.PWM`."""

from .. import wires, world

if False:  # types only
    from typing import Any

_ESP32 = world.esp32
# esp32/machine_pin.h. The PSRAM images leave out that memory's pins.
_PIN_COUNT, _ABSENT, _PSRAM = {
    "esp32": (40, (24, 28, 29, 30, 31), (16, 17)),
    "esp32s3": (49, (22, 23, 24, 25), (33, 34, 35, 36, 37)),
}.get(world.chip, (30, (), ()))
PSRAM_PINS = _PSRAM if world.board["psram"] else ()
_PINS = [n for n in range(_PIN_COUNT) if n not in _ABSENT + PSRAM_PINS]
_INPUT_ONLY = range(34, 40) if world.chip == "esp32" else ()  # and without pulls
_outputs = [0] * _PIN_COUNT  # what each pin drives when it is an output
_pulls: "dict[int, int | None]" = {}


def number(pin: "Pin | int") -> int:
    if isinstance(pin, Pin):
        return pin.number
    if type(pin) is not int or pin not in _PINS:
        raise ValueError("invalid pin")
    return pin


def output_number(pin: "Pin | int") -> int:
    if number(pin) in _INPUT_ONLY:
        raise ValueError("pin can only be input")
    return number(pin)


class Pin:
    IN, OUT, OPEN_DRAIN = (1, 3, 7) if _ESP32 else (0, 1, 2)
    PULL_UP, PULL_DOWN = (2, 1) if _ESP32 else (1, 2)

    def __init__(self, id: "Pin | int", *args: "Any", **options: "Any") -> None:
        self.number: int = number(id)
        if args or options:
            self.init(*args, **options)

    def init(
        self, mode: "int | None" = None, pull: "int | None" = -1, *, value: "Any" = None
    ) -> None:
        pin = self.number
        if value is not None:
            _outputs[pin] = 1 if value else 0
        if pull != -1 or not _ESP32:  # rp2 drops a pull that isn't asked for again
            _pulls[pin] = pull
        if mode == Pin.IN:
            wires.claim(pin, "")
        elif mode == Pin.OUT:
            wires.claim(output_number(pin), "gpio", _outputs[pin])
        elif mode == Pin.OPEN_DRAIN:
            wires.claim(output_number(pin), "drain", wires.FLOATING if _outputs[pin] else 0)
        elif mode is not None:
            raise ValueError("invalid pin mode")
        else:
            self.value(_outputs[pin])

    def value(self, level: "Any" = None) -> "int | None":
        pin = self.number
        if level is None:
            if pin in wires.grounded:
                return 0
            if wires.owners[pin] in wires.readers:
                return wires.readers[wires.owners[pin]](pin)
            if wires.levels[pin] == wires.FLOATING:
                return int(_pulls.get(pin) == Pin.PULL_UP and pin not in _INPUT_ONLY)
            return wires.levels[pin] & 1
        _outputs[pin] = level = 1 if level else 0
        if wires.owners[pin] == "gpio":
            wires.drive(pin, level)
        elif wires.owners[pin] == "drain":
            wires.drive(pin, wires.FLOATING if level else 0)
        return None

    __call__ = value

    def on(self) -> None:
        self.value(1)

    def off(self) -> None:
        self.value(0)

    def toggle(self) -> None:
        self.value(not _outputs[self.number])

    if not _ESP32:
        high, low = on, off


class Signal:
    def __init__(self, pin: Pin, *, invert: "Any" = False) -> None:
        self._pin, self._invert = pin, bool(invert)

    def value(self, level: "Any" = None) -> "int | None":
        if level is None:
            return int(self._pin.value() != self._invert)
        return self._pin.value(bool(level) != self._invert)

    __call__ = value

    def on(self) -> None:
        self.value(1)

    def off(self) -> None:
        self.value(0)


class PWM:
    def __init__(self, pin: "Pin | int", *args: "Any", **options: "Any") -> None:
        self._pin = output_number(pin)
        # The ESP32 starts at once with its defaults; the RP2040 waits to be told both.
        self._freq, self._duty = (5000, 32768) if _ESP32 else (0, -1)
        self._invert = False
        self.init(*args, **options)

    def init(
        self, freq: "int | None" = None, *, duty_u16: "int | None" = None, invert: "Any" = None
    ) -> None:
        if freq is not None:
            lowest, highest = (1, 40_000_000) if _ESP32 else (8, 62_500_000)
            if not lowest <= freq <= highest:
                raise ValueError("freq too small" if freq < lowest else "freq too large")
            self._freq = freq
        if duty_u16 is not None:
            if _ESP32 and not 0 <= duty_u16 <= 65536:
                raise ValueError("duty_u16 must be from 0 to 65536")
            self._duty = duty_u16
        if invert is not None:
            self._invert = bool(invert)
        if self._freq and 0 < self._duty < 65535:
            level = wires.TONE
            wires.duties[self._pin] = abs(self._invert - self._duty / 65535)
        else:
            level = int((self._freq > 0 and self._duty > 0) != self._invert)
        wires.claim(self._pin, "pwm", level)

    def _set(self, **option: int) -> None:
        if wires.owners[self._pin] == "pwm":
            self.init(**option)
        elif _ESP32:
            raise RuntimeError("PWM is inactive")

    def freq(self, value: "int | None" = None) -> int:
        if value is not None:
            self._set(freq=value)
        return self._freq

    def duty_u16(self, value: "int | None" = None) -> int:
        if value is not None:
            self._set(duty_u16=value)
        return self._duty

    def deinit(self) -> None:
        # A stopped RP2040 slice leaves its pin wherever it was, so assume the worse.
        stuck_high = not _ESP32 and wires.levels[self._pin] > 0
        wires.claim(self._pin, "" if _ESP32 else "pwm", int(stuck_high))

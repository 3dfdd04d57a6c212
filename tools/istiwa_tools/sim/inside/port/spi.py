"""`machine.SPI` and `machine.SoftSPI`, for writing."""

from .. import timeline, wires, world
from .gpio import number, output_number

if False:  # types only
    from typing import Any

# SCK, MOSI and MISO of each bus. A default pin is taken even if nothing is wired to it.
_DEFAULT_PINS = {
    "esp32": {1: (14, 13, 12), 2: (18, 23, 19)},
    "esp32s3": {1: (12, 11, 13), 2: (36, 35, 37)},
}.get(world.chip, {0: (18, 19, 16), 1: (10, 11, 8)})


class SoftSPI:
    MSB, LSB = (0, 1) if world.esp32 else (1, 0)

    def __init__(
        self, baudrate: int = 500_000, *, sck: "Any", mosi: "Any", miso: "Any", **options: int
    ) -> None:
        self._pins = (output_number(sck), output_number(mosi))
        self._owner = "gpio"
        self._baudrate, self._polarity, self._phase = min(baudrate, 500_000), 0, 0
        self._take_pins(miso)
        self.init(**options)

    def _take_pins(self, miso: "Any") -> None:
        if miso is not None:
            wires.claim(number(miso), "")
        for pin in self._pins:
            wires.claim(pin, self._owner, 0)
        self._open = True

    def init(
        self, baudrate: int = -1, *, polarity: int = -1, phase: int = -1, firstbit: int = MSB
    ) -> None:
        if firstbit != self.MSB:
            raise NotImplementedError("LSB")
        self._baudrate = baudrate if baudrate > 0 else self._baudrate
        self._polarity = polarity if polarity >= 0 else self._polarity
        self._phase = phase if phase >= 0 else self._phase

    def write(self, data: bytes) -> None:
        if not self._open:
            raise OSError("transfer on deinitialized SPI")
        sck, mosi = pins = self._pins
        timeline.spend(len(data) * 8_000_000 // self._baudrate)
        owners = wires.owners
        # Both kinds of panel sample on the rising edge, which is modes 0 and 3.
        if owners[sck] == owners[mosi] == self._owner and self._polarity == self._phase:
            receive = wires.spi_receivers.get(pins)
            if receive:
                receive(bytes(data))

    def deinit(self) -> None:
        self._open = not world.esp32


class SPI(SoftSPI):
    def __init__(self, id: int, baudrate: int = 1_000_000, **options: "Any") -> None:
        if id not in _DEFAULT_PINS:
            raise ValueError(f"SPI({id}) doesn't exist")
        pins = []
        for name, default, place in zip(("sck", "mosi", "miso"), _DEFAULT_PINS[id], (2, 3, 0)):
            pin = options.pop(name, default)
            if not (pin is None or world.esp32) and number(pin) & 11 != id << 3 | place:
                raise ValueError(f"bad {name.upper()} pin")
            pins.append(pin)
        if options.pop("bits", 8) != 8:
            raise NotImplementedError("only 8-bit SPI is simulated")
        self._pins = (output_number(pins[0]), output_number(pins[1]))
        self._owner = "spi"
        self._baudrate, self._polarity, self._phase = baudrate, 0, 0
        self._take_pins(pins[2])
        self.init(**options)

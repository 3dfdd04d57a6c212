"""Parts wired to the emulated Pico. They know only what arrives on their pins and buses."""

from dataclasses import dataclass
from datetime import UTC, datetime, timedelta
from itertools import pairwise

from rp2040py.gpio_pin import GPIOPinState


def is_high(pico, pin):
    return pico.mcu.gpio[pin].value == GPIOPinState.HIGH


def on_edge(pico, pin, action):
    """Call `action(high)` at each change of the pin; returns a function that ends this."""

    def changed(new, old):
        if GPIOPinState.HIGH in (new, old):
            action(new == GPIOPinState.HIGH)

    return pico.mcu.gpio[pin].add_listener(changed)


def as_bytes(rows):
    """Rows of 0 and 1 as a MONO_HLSB buffer."""
    bits = "".join(str(int(bit)) for row in rows for bit in row)
    return int(bits, 2).to_bytes(len(bits) // 8)


def p10_picture(phases, spec):
    """What the wall shows, given the levels on R that were latched for each of the four phases."""
    wide, high = spec["wide"], spec["high"]
    rows = [[False] * (wide * 32) for _ in range(high * 16)]
    for phase, levels in enumerate(phases):
        for at, level in enumerate(levels):
            band, at = divmod(at, wide * 128)
            x, y = at // 32 * 8 + at % 8, phase + 12 - at // 8 % 4 * 4
            if spec["chain"] == "snake" and (high - 1 - band) % 2:
                x, y = wide * 32 - 1 - x, 15 - y
            rows[band * 16 + y][x] = bool(level) != spec["data_active_low"]
    return as_bytes([row[::-1] for row in rows[::-1]] if spec["upside_down"] else rows)


def max7219_picture(modules, spec):
    """What the wall shows, given each module's registers, the farthest from the input first."""
    rows = [[False] * (len(modules) * 8) for _ in range(8)]
    for index, registers in enumerate(modules):
        assert (registers[9], registers[11], registers[15]) == (0, 7, 0), "not set up as a matrix"
        for digit in range(8):
            for bit in range(8):
                x, y = (7 - bit, digit) if spec["module"] == "fc16" else (7 - digit, 7 - bit)
                rows[y][index * 8 + x] = registers[12] & registers[digit + 1] >> bit & 1
    return as_bytes([row[::-1] for row in rows[::-1]] if spec["upside_down"] else rows)


@dataclass
class Flash:
    """One quarter of the rows, lit once."""

    start_s: float
    lit_s: float
    phase: int
    levels: tuple


class P10:
    """Watches the six HUB12 pins inside a `with` block, as that slows the emulator."""

    def __init__(self, pico, spec):
        self._pico, self._spec = pico, spec
        self._length = spec["wide"] * spec["high"] * 128
        self.flashes: list[Flash] = []
        self.changes_while_lit = 0
        self._shifted, self._latched, self._lit_since = [], (), None

    def __enter__(self):
        actions = {"clk": self._clock, "latch": self._latch, "oe": self._enable}
        actions |= {"a": self._disturb, "b": self._disturb}
        self._stops = [on_edge(self._pico, self._spec[name], act) for name, act in actions.items()]
        return self

    def __exit__(self, *_):
        for stop in self._stops:
            stop()

    def _level(self, name):
        return is_high(self._pico, self._spec[name])

    def _clock(self, high):
        if high:
            self._shifted.append(self._level("data"))

    def _latch(self, high):
        if high:
            self._disturb(high)
            self._latched, self._shifted = tuple(self._shifted[-self._length :]), []

    def _disturb(self, _high):
        self.changes_while_lit += self._lit_since is not None

    def _enable(self, high):
        now_s = self._pico.time_s
        if high != self._spec["oe_active_low"]:
            self._lit_since = now_s
            return
        if self._lit_since is not None and len(self._latched) == self._length:
            phase = self._level("a") + 2 * self._level("b")
            self.flashes.append(
                Flash(self._lit_since, now_s - self._lit_since, phase, self._latched)
            )
        self._lit_since = None

    def pictures(self):
        """One for each whole scan."""
        scans = (self.flashes[at : at + 4] for at in range(len(self.flashes)))
        return [
            p10_picture([flash.levels for flash in scan], self._spec)
            for scan in scans
            if [flash.phase for flash in scan] == [0, 1, 2, 3]
        ]

    def refresh_hz(self):
        return (len(self.flashes) - 1) / 4 / (self.flashes[-1].start_s - self.flashes[0].start_s)

    def longest_gap_s(self):
        return max(later.start_s - flash.start_s for flash, later in pairwise(self.flashes))

    def duty(self):
        span_s = self.flashes[-1].start_s - self.flashes[0].start_s
        return sum(flash.lit_s for flash in self.flashes[:-1]) / span_s


def p10_now(pico, spec):
    """The picture of the next whole scan."""
    with P10(pico, spec) as panel, pico.exact_pio():
        pico.run(0.01)
    return panel.pictures()[-1]


class Max7219:
    def __init__(self, pico, spec):
        self._spec = spec
        self.modules = [[0xFF] * 16 for _ in range(spec["wide"])]  # nothing may be assumed
        self._shifted = []
        spi = pico.mcu.spi[spec["bus"]]

        def transmit(byte):
            self._shifted.append(byte)
            spi.complete_transmit(0)

        spi.on_transmit = transmit
        on_edge(pico, spec["cs"], self._load)

    def _load(self, high):
        if high and self._shifted:
            pairs = zip(self._shifted[::2], self._shifted[1::2], strict=True)
            for registers, (register, value) in zip(self.modules, pairs, strict=True):
                registers[register] = value
        self._shifted = []

    def picture(self):
        return max7219_picture(self.modules, self._spec)


class DS3231:
    """Keeps emulated time exactly. Each byte takes the 90 µs that it does at 100 kHz."""

    def __init__(self, pico, spec, now, stopped=False):
        self._pico = pico
        self.set(now)
        self._registers = bytearray(19)
        self._registers[15] = 0x80 * stopped
        self._at, self._addressed, self._time_written = 0, False, False
        self._bus = bus = pico.mcu.i2c[spec["bus"]]
        bus.on_connect, bus.on_write_byte, bus.on_read_byte = self._connect, self._write, self._read
        bus.on_stop = self._stop

    def set(self, now):
        self._origin = now.astimezone(UTC) - timedelta(seconds=self._pico.time_s)

    def now(self):
        return self._origin + timedelta(seconds=self._pico.time_s)

    def _after_a_byte(self, action):
        self._pico.mcu.clock.create_alarm(action).schedule(90_000)

    def _connect(self, address, _mode):
        weekday = self._registers[3] or 1  # a counter of its own, which the date doesn't set
        self._registers[:7] = bytes.fromhex(f"{self.now():%S %M %H 0{weekday} %d %m %y}")
        self._addressed = False
        self._after_a_byte(lambda: self._bus.complete_connect(address == 0x68))

    def _write(self, byte):
        if self._addressed:
            self._time_written |= self._at < 7
            self._registers[self._at] = byte
            self._at = (self._at + 1) % 19
        else:
            self._at, self._addressed = byte, True
        self._after_a_byte(lambda: self._bus.complete_write(True))

    def _read(self, _ack):
        byte = self._registers[self._at]
        self._at = (self._at + 1) % 19
        self._after_a_byte(lambda: self._bus.complete_read(byte))

    def _stop(self):
        if self._time_written:
            self._time_written = False
            digits = (self._registers[:3] + self._registers[4:7]).hex()
            self.set(datetime.strptime(digits + "+0000", "%S%M%H%d%m%y%z"))
        self._bus.complete_stop()

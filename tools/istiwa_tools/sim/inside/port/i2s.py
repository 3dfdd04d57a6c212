"""The ESP32's I2S1 as a parallel transmitter, with its DMA, its DPORT bits and the GPIO matrix.

It works only on demand: where it is in its descriptors follows from the time, and the samples
go on the wires when someone looks. A set-up that is not known to work on the chip sends nothing.
"""

import struct

import uctypes

from .. import timeline, wires, world

if False:  # types only
    from typing import Any

_CLK_EN, _RST_EN, _I2S1_BIT = 0x3FF000C0, 0x3FF000C4, 1 << 21
_OUT_SEL, _INVERTED, _PINS = 0x3FF44530, 1 << 9, 34
_WS, _DATA_OUT0 = 26, 166
_BASE = 0x3FF6D000
_CONF, _INT_RAW, _INT_CLR, _TIMING, _FIFO_CONF, _CONF_CHAN = 0x08, 0x0C, 0x18, 0x1C, 0x20, 0x2C
_OUT_LINK, _LC_CONF, _CONF1, _CONF2, _CLKM_CONF, _RATE_CONF = 0x30, 0x60, 0xA0, 0xA8, 0xAC, 0xB0
_AFTER_RESET = {
    _CONF: 0x30300,
    _TIMING: 0,
    _FIFO_CONF: 0x1820,
    _CONF_CHAN: 0,
    _OUT_LINK: 0,
    _LC_CONF: 0x100,
    _CONF1: 0x89,
    _CONF2: 0,
    _CLKM_CONF: 4,
    _RATE_CONF: 0x410186,
}
_TX_RESETS, _TX_START, _SLAVE, _OUT_RST = 0b101, 1 << 4, 1 << 6, 1 << 1
_ORDER = 1 << 8 | 1 << 14 | 1 << 16  # TX_RIGHT_FIRST, TX_MONO and TX_MSB_RIGHT
_LINK_STOP, _LINK_START = 1 << 28, 1 << 29
_OUT_EOF, _OUT_DSCR_ERR = 1 << 12, 1 << 14
_DMA_LOW, _DMA_HIGH, _PSRAM = 0x3FFAE000, 0x40000000, 0x3F800000
_READ_US = 15  # what a turn of a loop that reads a pin takes, at its slowest
_LAPS_PLAYED = 2  # one to fill the latches, one to be seen

# ESP-IDF starts the chip with I2S1 unclocked and in reset. The other bits are others' business.
_OTHERS = {_CLK_EN: 0xF900E00F - (1 << 32), _RST_EN: 0x06DF1FF0}
_dport = {_CLK_EN: 0, _RST_EN: _I2S1_BIT}
_dport_reads = 0
_registers = dict(_AFTER_RESET)
_routes: "dict[int, int]" = {}  # by pin
_buffers: "dict[int, tuple[int, int]]" = {}  # by the chip's address: the host's, and the size
_free = _DMA_LOW

_unreset = {"transmitter", "dma"}  # since they last ran
_link = 0  # the first descriptor, once the DMA is started
_scan: "_Scan | None" = None
_raised = 0  # interrupts, as of the end of the last scan
_sample = 0  # on the outputs


def addressof(buffer: "Any") -> int:
    """Keeps no reference, so the DMA reads whatever takes the place of a buffer that is freed."""
    global _free
    place = uctypes.addressof(buffer), len(bytes(buffer))
    if world.board["psram"] or world.conditions["dma"] == "psram":
        return _PSRAM + place[0] % 0x400000
    for address, known in _buffers.items():
        if known == place and 0 < _free - address < 0x10000:  # an older one is soon given away
            return address
    if _free + place[1] > _DMA_HIGH:
        _free = _DMA_LOW
    address, _free = _free, _free + (place[1] + 15 & ~15)
    for earlier in [at for at in _buffers if at < _free and at + _buffers[at][1] > address]:
        del _buffers[earlier]
    _buffers[address] = place
    return address


def _memory(address: int, size: int) -> "Any":
    """None where the DMA can't read that much."""
    for start, (host, room) in _buffers.items():
        if start <= address and address + size <= start + room and not (address | size) & 3:
            return uctypes.bytearray_at(host + address - start, size)
    return None


class _Scan:
    """From the transmitter's start. Positions are counted in halves of the clock."""

    def __init__(self, step: int, sample_us: float) -> None:
        self._step, self._half_us, self._start_us = step, sample_us / 2, timeline.now
        self._swap = 0 if world.conditions["dma"] == "scrambled" else 2
        self._early = world.conditions["dma"] == "other_edge"
        self._played, self._cleared_us = 0, timeline.now
        self._last = timeline.NEVER  # the position at which it runs dry or freezes
        self._error = False
        self._rows: "list[Any]" = []
        self._eofs: "list[int]" = []
        self._known: "dict[int, tuple[bytes, int, list[tuple[int, int, int, bytes]]]]" = {}
        self._lap = 0
        self._descriptors: "list[tuple[Any, Any]]" = []  # each one's memory, and what was in it
        seen: "list[int]" = []
        address = _link
        while address not in seen:
            seen.append(address)
            words = _memory(address, 12)
            flags, at, following = struct.unpack("<3I", words) if words else (0, 0, 0)
            self._descriptors.append((words, words and bytes(words)))
            length = flags >> 12 & 0xFFF
            row = _memory(at, length) if 0 < length <= flags & 0xFFF and flags >> 31 else None
            if row is None:
                self._last, self._error = self._lap, address != 0
                break
            self._rows.append(row)
            self._lap += 2 * length // step
            if flags >> 30 & 1:
                self._eofs.append(self._lap)
            address = following
        else:
            if address != _link:
                raise NotImplementedError("a loop that leaves out its start is not simulated")

    def _position(self) -> int:
        return min(self._last, int((timeline.now - self._start_us) / self._half_us))

    def halt(self, frozen: bool) -> None:
        """Where it is, as if its clock had gone; or else at the end of the descriptor."""
        position = self._position()
        if self._last == timeline.NEVER:
            end = position - position % self._lap
            for row in self._rows:
                if end <= position:
                    end += 2 * len(row) // self._step
            self._last = position if frozen else end

    def interrupts(self) -> int:
        if self._eofs and self._last == timeline.NEVER:
            if timeline.now - self._cleared_us > self._lap * self._half_us:
                return _OUT_EOF
        position, lap = self._position(), self._lap
        cleared = min(self._last, int((self._cleared_us - self._start_us) / self._half_us))
        raised = _OUT_DSCR_ERR if self._error and position == self._last else 0
        for eof in self._eofs:
            if (position - eof) // lap > (cleared - eof) // lap:
                raised |= _OUT_EOF
        return raised

    def clear(self, interrupts: int) -> None:
        if interrupts & _OUT_EOF:
            self._cleared_us = timeline.now

    def _samples(self, row: "Any", first: int, end: int) -> "list[int]":
        swap = self._swap
        if self._step == 1:
            return [row[at ^ swap] for at in range(first, end)]
        return [row[at ^ swap] | row[at + 1 ^ swap] << 8 for at in range(2 * first, 2 * end, 2)]

    def _find(self, index: int) -> "tuple[Any, int]":
        """The row that holds this sample, and where."""
        index %= self._lap >> 1
        for row in self._rows:
            if index < len(row) // self._step:
                break
            index -= len(row) // self._step
        return row, index

    def level(self, route: int) -> int:
        if not self._rows:
            return _level(route, 0, 0)
        position = min(self._position(), self._last - 1)  # the last sample stays
        row, at = self._find(position >> 1)
        return _level(route, self._samples(row, at, at + 1)[0], position & 1 ^ self._early)

    def play(self) -> None:
        global _sample
        end = self._position() >> 1
        lap = self._lap >> 1
        for words, before in self._descriptors:
            if words != before:
                raise RuntimeError("the descriptors of a running DMA were overwritten")
        if not world.setup["every_scan"] and end > self._played:
            skipped = max(0, (end - self._played) // lap - _LAPS_PLAYED) * lap
            self._played += skipped
            if world.board["panel"]["oe"] in _routes:  # or the panel was dark all that time
                wires.skipped_us += 2 * skipped * self._half_us  # type: ignore[assignment]
        clocks = [pin for pin, route in _routes.items() if route & 0x1FF == _WS]
        edges = [(pin, _level(_routes[pin], 0, self._early)) for pin in clocks]
        receiver, mask = _shift_register(edges)
        lanes = [
            (pin, 1 << (route & 0x1FF) - _first_signal() + 8 >> 8, route >> 9 & 1)
            for pin, route in _routes.items()
            if pin not in clocks
        ]
        drive_at, changed = wires.drive_at, -1
        while self._played < end:
            row, first = self._find(self._played)
            size = len(row) // self._step
            last = min(size, first + end - self._played)
            for start, stop, sample, data in self._runs(row, mask):
                if stop <= first or start >= last:
                    continue
                at = max(start, first)
                time_us: "Any" = self._start_us + 2 * (self._played + at - first) * self._half_us
                for pin, level in () if mask else edges:
                    drive_at(pin, level, time_us)
                changed |= sample ^ _sample
                for pin, bit, inverted in lanes:
                    if bit & changed:
                        drive_at(pin, (sample & bit != 0) ^ inverted, time_us)
                _sample, changed = sample, 0
                for pin, level in () if mask else edges:
                    drive_at(pin, level ^ 1, time_us)
                if mask:
                    receiver(data[at - start : last - start])
            self._played += last - first

    def _runs(self, row: "Any", mask: int) -> "list[tuple[int, int, int, bytes]]":
        """Stretches in which only the bits of `mask` change: start, end, the others, and those.

        With no mask each sample is one, and is clocked out wire by wire.
        """
        known = self._known.get(id(row))
        if not known or known[0] != row or known[1] != mask:
            samples = self._samples(row, 0, len(row) // self._step)
            data = bytes([sample & mask for sample in samples])
            runs, start, others = [], 0, samples[0] | mask
            for at, sample in enumerate(samples + [-1]):
                if at and (sample | mask != others or not mask):
                    runs.append((start, at, others ^ mask, data[start:at]))
                    start, others = at, sample | mask
            known = self._known[id(row)] = bytes(row), mask, runs
        return known[2]


def _shift_register(edges: "list[tuple[int, int]]") -> "tuple[Any, int]":
    """One that takes a sample's lowest bits in the middle of the sample, and their mask."""
    if not world.setup["every_scan"]:
        for pins, receiver in wires.sample_receivers.items():
            bits = [_routes.get(pin, 0) % 0x400 - _first_signal() for pin in pins[1:]]
            if (pins[0], 0) in edges and bits == list(range(len(bits))):
                return receiver, (1 << len(bits)) - 1
    return None, 0


def _first_signal() -> int:
    return _DATA_OUT0 + (8 if _registers[_RATE_CONF] >> 12 & 63 == 16 else 0)


def _level(route: int, sample: int, clock: int) -> int:
    signal = route & 0x1FF
    bit = signal - _first_signal()
    level = clock if signal == _WS else bit >= 0 and sample >> bit & 1
    return level ^ route >> 9 & 1


def read_pin(pin: int) -> int:
    timeline.spend(_READ_US)
    if pin == world.board["panel"].get("latch") and world.conditions["dma"] == "shorted":
        return 0
    return _scan.level(_routes[pin]) if _scan else wires.levels[pin]


def _run() -> None:
    for pin in [pin for pin in _routes if wires.owners[pin] != "i2s"]:
        del _routes[pin]
    if _scan:
        _scan.play()


def _stop() -> None:
    global _scan, _raised
    _run()
    if _scan:
        _raised |= _scan.interrupts()
    _scan = None


def _rest(sample: int) -> None:
    global _sample
    _sample = sample
    for pin, route in _routes.items():
        wires.drive(pin, _level(route, sample, 0))


def _start() -> None:
    global _scan
    registers = _registers
    bits, second = registers[_RATE_CONF] >> 12 & 63, registers[_RATE_CONF] & 63
    first = registers[_CLKM_CONF] & 255
    works = (
        _link
        and not _unreset
        and world.conditions["dma"] not in ("dead", "starved")
        and (bits, registers[_CONF2]) in ((8, 0x22), (16, 0x20))
        and registers[_FIFO_CONF] & 0x8F000 == 0x83000
        and registers[_CONF_CHAN] & 7 == 1
        and registers[_CONF1] & 8  # or the samples are compressed
        and not registers[_CLKM_CONF] & 0x203F00  # the audio PLL is off; no fraction
        and not registers[_CONF] & (_TX_RESETS | _SLAVE)
        and registers[_CONF] & _ORDER in (0, _ORDER)
        and not registers[_LC_CONF] & 0x7F  # resets, loop tests, and writing to descriptors
        and min(first, second) >= 2
    )
    _unreset.update(("transmitter", "dma"))
    if works:
        _scan = _Scan(bits // 8, first * second * bits / 8 / 160)


def _notice_conditions() -> None:
    if _scan and world.conditions["dma"] in ("dead", "starved"):
        _scan.halt(world.conditions["dma"] == "dead")


def _write_register(offset: int, value: int) -> None:
    global _link, _raised
    if offset == _INT_CLR:
        _raised &= ~value
        return
    before, _registers[offset] = _registers[offset], value
    if offset == _CONF:
        if not value & _TX_START:
            _stop()
        if value & _TX_RESETS == _TX_RESETS:
            _unreset.discard("transmitter")
            _rest(0)
        if value & ~before & _TX_START:
            _start()
    elif offset == _OUT_LINK:
        if value & _LINK_STOP and _scan:
            _scan.halt(False)
        _link = 0x3FF00000 | value & 0xFFFFF if value & _LINK_START else 0
    elif _scan:
        raise NotImplementedError("changing a running I2S is not simulated")
    elif offset == _LC_CONF and value & _OUT_RST:
        _unreset.discard("dma")
        _link = 0


def _is_awake() -> bool:
    return _dport[_CLK_EN] > _dport[_RST_EN]


class Registers:
    """`mem32` on an ESP32. Any address that a panel's scan has no use for is a fault."""

    def __getitem__(self, address: int) -> int:
        global _dport_reads
        if address == _BASE + _INT_RAW:
            return _raised | _scan.interrupts() if _scan else _is_awake() * _raised
        if address in _dport:
            _dport_reads += 1
            if _dport_reads % 5 == 1:  # the chip's erratum: it is given the other core's answer
                return _dport_reads
            return _OTHERS[address] | _dport[address]
        if address - _BASE in _registers:
            return _is_awake() * _registers[address - _BASE]
        raise NotImplementedError(f"mem32[{address:#x}] is not simulated")

    def __setitem__(self, address: int, value: int) -> None:
        global _link, _raised
        if address == _BASE + _INT_CLR and _scan:  # in every frame
            _raised &= ~value
            return _scan.clear(value)
        value &= 0xFFFFFFFF
        pin, askew = divmod(address - _OUT_SEL, 4)
        if address - _BASE in _registers or address == _BASE + _INT_CLR:
            if _is_awake():
                _write_register(address - _BASE, value)
        elif address in _dport:
            if (value ^ _OTHERS[address]) & 0xFFFFFFFF & ~_I2S1_BIT:
                raise RuntimeError("another peripheral's DPORT bit was changed")
            _dport[address] = value & _I2S1_BIT
            if not _is_awake():
                _stop()
            if _dport[_RST_EN]:
                _registers.update(_AFTER_RESET)
                _link = _raised = 0
                _rest(0)
        elif 0 <= pin < _PINS and not askew:
            signal = value & 0x1FF
            if signal != _WS and not _DATA_OUT0 <= signal < _DATA_OUT0 + 24:
                raise NotImplementedError(f"output signal {signal} is not simulated")
            if wires.owners[pin] in ("gpio", "rmt", "i2s"):  # or it is no output
                _run()
                _routes[pin] = value
                wires.owners[pin] = "i2s"
                wires.drive(pin, _level(value, _sample, 0))
        else:
            raise NotImplementedError(f"mem32[{address:#x}] is not simulated")


world.noticers.append(_notice_conditions)
wires.engines.append(_run)
wires.readers["i2s"] = read_pin

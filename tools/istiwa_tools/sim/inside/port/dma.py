"""`rp2.DMA`, and the 32-bit addresses that it works with.

A channel that a state machine paces moves one word each time that the machine asks for one.
"""

import struct
from array import array

import uctypes

from .. import wires, world

if False:  # types only
    from typing import Any

TX_FIFOS = [0x50200010 + (n >> 2 << 20) + 4 * (n & 3) for n in range(8)]

_EBUSY = 16
_RP2350 = world.chip == "rp2350"
_CHANNELS = 16 if _RP2350 else 12
_BASE = 0x50000000
_RAM = 0x28000000  # where the registers' own block would be; the host's heap lies around it
_READ, _WRITE, _COUNT, _CTRL = 0, 1, 2, 3
# A channel's four registers appear four times, in these orders. The last of each four triggers.
_ALIASES = b"\0\1\2\3\3\0\1\2\3\2\0\1\3\1\2\0"
_UNPACED = 0x3F
_MOVED = 2 if _RP2350 else 0  # it has a new bit after each of the two inc_ ones
_FIELDS = {  # of CTRL: the lowest bit and the width
    "enable": (0, 1),
    "high_pri": (1, 1),
    "size": (2, 2),
    "inc_read": (4, 1),
    "inc_write": (5 + _MOVED // 2, 1),
    "chain_to": (11 + _MOVED, 4),
    "treq_sel": (15 + _MOVED, 6),
    "irq_quiet": (21 + _MOVED, 1),
    "bswap": (22 + _MOVED, 1),
}
_DEFAULTS = {
    "enable": 1,
    "size": 2,
    "inc_read": 1,
    "inc_write": 1,
    "treq_sel": _UNPACED,
    "irq_quiet": 1,
}

_block = array("I", [0] * 16 * _CHANNELS)  # only its address matters
_block_at = uctypes.addressof(_block)
_channels: "list[DMA | None]" = [None] * _CHANNELS


def addressof(buffer: "Any") -> int:
    offset = uctypes.addressof(buffer) - _block_at
    return offset + (_BASE if 0 <= offset < 64 * _CHANNELS else _RAM)


def _memory(address: int, size: int) -> bytearray:
    if abs(address - _RAM) >> 27:
        raise RuntimeError(f"DMA bus error at {address:#x}")
    return uctypes.bytearray_at(address - _RAM + _block_at, size)


def _address(target: "Any") -> int:
    if isinstance(target, int):
        return target & 0xFFFFFFFF
    return getattr(target, "tx_fifo", 0) or addressof(target)


def _feeder(machine: int) -> "DMA | None":
    request = machine if machine < 4 else machine + 4
    for channel in _channels:
        if channel and channel.left and channel.field("treq_sel") == request:
            if channel.values[_WRITE] == TX_FIFOS[machine]:
                return channel
    return None


def next_word(machine: int) -> "int | None":
    """What a channel would put in this state machine's FIFO, if one is feeding it."""
    channel = _feeder(machine)
    return channel.transfer() if channel else None


def next_words(machine: int, most: int) -> bytes:
    """As many at once as are a plain copy from RAM, short of the channel's last."""
    channel = _feeder(machine)
    names = ("size", "inc_read", "inc_write", "bswap")
    if not channel or [channel.field(name) for name in names] != [2, 1, 0, 0]:
        return b""
    count = min(most, channel.left - 1)
    data = bytes(_memory(channel.values[_READ] & -4, 4 * count))
    channel.values[_READ] += 4 * count
    channel.left -= count
    return data


class DMA:
    def __init__(self) -> None:
        if None not in _channels:
            raise OSError(_EBUSY)
        self.channel = _channels.index(None)
        self.registers = memoryview(_block)[16 * self.channel : 16 * self.channel + 16]
        self.values = [0, 0, 0, 0]
        self.left = 0  # transfers
        _channels[self.channel] = self

    def field(self, name: str) -> int:
        shift, width = _FIELDS[name]
        return self.values[_CTRL] >> shift & (1 << width) - 1

    def pack_ctrl(self, default: "int | None" = None, **fields: int) -> int:
        value = default or 0
        if default is None:
            fields = dict(_DEFAULTS, chain_to=self.channel) | fields
        for name, given in fields.items():
            if name not in _FIELDS:
                raise TypeError(name + " is unknown or not simulated")
            shift, width = _FIELDS[name]
            if given >> width:
                raise ValueError("bad field value")
            value = value & ~((1 << width) - 1 << shift) | given << shift
        return value

    def config(
        self,
        *,
        read: "Any" = None,
        write: "Any" = None,
        count: "int | None" = None,
        ctrl: "int | None" = None,
        trigger: bool = False,
    ) -> None:
        if _channels[self.channel] is not self:
            raise ValueError("channel closed")
        wires.catch_up()
        for register, given in enumerate((read, write, count, ctrl)):
            if given is not None:
                self.values[register] = _address(given)
        if trigger:
            self._start()

    def active(self, on: "Any" = None) -> bool:
        self.config(trigger=bool(on))
        if on is not None and not on:
            self.left = 0
        return self.left > 0

    def close(self) -> None:
        if _channels[self.channel] is self:
            self.active(False)
            _channels[self.channel] = None

    def _start(self) -> None:
        if self.field("enable") and not self.left:
            self.left = self.values[_COUNT]
            while self.left and self.field("treq_sel") == _UNPACED:
                self.transfer()

    def transfer(self) -> int:
        size = 1 << self.field("size")
        source, target = self.values[_READ], self.values[_WRITE]
        data = bytes(_memory(source & -size, size))  # the bus ignores the low bits
        word = int.from_bytes(data * (4 // size), "big" if self.field("bswap") else "little")
        self.values[_READ] += size * self.field("inc_read")
        self.values[_WRITE] += size * self.field("inc_write")
        self.left -= 1
        if 0 <= target - _BASE < 64 * _CHANNELS:
            other, alias = _channels[target - _BASE >> 6], target >> 2 & 15
            if other:
                other.values[_ALIASES[alias]] = word
                if alias & 3 == 3 and word:
                    other._start()
        elif target not in TX_FIFOS:
            _memory(target, size)[:] = struct.pack("<I", word)[:size]
        if not self.left and self.field("chain_to") != self.channel:
            follower = _channels[self.field("chain_to")]
            if follower:
                follower._start()
        return word

"""`machine.I2C` and `machine.SoftI2C`, and what can go wrong on the bus."""

import errno

from .. import timeline, wires, world
from .gpio import output_number

if False:  # types only
    from collections.abc import Callable
    from typing import Any

    # Its address; what takes a write transfer; what gives a read transfer.
    Device = tuple[int, Callable[[bytes], None], Callable[[int], bytes]]

_dice = world.Dice(1)


def _noisy() -> bool:
    chance: float = world.conditions["i2c_noise"]
    return chance > 0 and _dice.fraction() < chance / 2  # half flip a bit, half lose the ACK


def _through_noise(data: bytes) -> bytes:
    if not (data and _noisy()):
        return data
    garbled = bytearray(data)
    garbled[_dice.below(len(data))] ^= 1 << _dice.below(8)
    return bytes(garbled)


class SoftI2C:
    _NO_ANSWER = errno.ENODEV

    def __init__(
        self, scl: "Any", sda: "Any", *, freq: int = 400_000, timeout: int = 50_000
    ) -> None:
        self._pins = (output_number(scl), output_number(sda))
        self._byte_us = 9_000_000 // freq
        self._timeout_us = timeout
        for pin in self._pins:
            wires.claim(pin, "i2c", 1)

    def _stuck_us(self, count: int) -> int:
        return self._timeout_us

    def _address(self, address: int, count: int) -> "Device":
        bus = world.conditions["i2c"]
        if bus == "stuck":
            timeline.spend(self._stuck_us(count))
            raise OSError(errno.ETIMEDOUT)
        timeline.spend(self._byte_us)
        device = wires.i2c_devices.get(self._pins)
        if not device or device[0] != address or bus == "missing" or _noisy():
            raise OSError(self._NO_ANSWER)
        return device

    def writeto(self, address: int, data: bytes, stop: bool = True) -> int:
        device = self._address(address, len(data))
        # A clock takes its seconds as soon as that byte is in, before the rest arrive.
        early = min(len(data), 2)
        timeline.spend(early * self._byte_us)
        if world.conditions["i2c"] != "garbage":
            device[1](_through_noise(bytes(data)))
        timeline.spend((len(data) - early) * self._byte_us)
        return len(data)

    def readfrom(self, address: int, count: int, stop: bool = True) -> bytes:
        data = _through_noise(self._address(address, count)[2](count))
        timeline.spend(count * self._byte_us)
        return _dice.noise(count) if world.conditions["i2c"] == "garbage" else data

    def readfrom_into(self, address: int, buffer: bytearray, stop: bool = True) -> None:
        buffer[:] = self.readfrom(address, len(buffer))

    def writeto_mem(self, address: int, register: int, data: bytes) -> None:
        self.writeto(address, bytes([register]) + bytes(data))

    def readfrom_mem(self, address: int, register: int, count: int) -> bytes:
        if world.conditions["i2c"] == "stuck":
            timeline.spend(self._stuck_us(count))  # the failed write is followed by a stop
        self.writeto(address, bytes([register]))
        return self.readfrom(address, count)

    def readfrom_mem_into(self, address: int, register: int, buffer: bytearray) -> None:
        buffer[:] = self.readfrom_mem(address, register, len(buffer))

    def scan(self) -> "list[int]":
        device = wires.i2c_devices.get(self._pins)
        answers = world.conditions["i2c"] in ("ok", "garbage")
        return [device[0]] if device and answers else []


class I2C(SoftI2C):
    _NO_ANSWER = errno.ENODEV if world.esp32 else errno.EIO

    def __init__(self, id: int = 0, *, scl: "Any", sda: "Any", **options: int) -> None:
        if id not in (0, 1):
            raise ValueError(f"I2C({id}) doesn't exist")
        for name, pin, place in (("SCL", scl, 1), ("SDA", sda, 0)):
            if not world.esp32 and output_number(pin) & 3 != id << 1 | place:
                raise ValueError(f"bad {name} pin")
        super().__init__(scl, sda, **options)

    def _stuck_us(self, count: int) -> int:
        # The ESP32's legacy driver waits 100 ms a byte, whatever the timeout (machine_i2c.c).
        return 100_000 * (1 + count) if world.esp32 else self._timeout_us

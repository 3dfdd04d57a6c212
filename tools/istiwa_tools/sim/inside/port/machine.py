"""`machine`, as far as a clock uses it."""

from .. import power, timeline, world
from ..chips.calendar import to_seconds
from . import time as _time
from . import timers as _timers
from .gpio import PWM, Pin, Signal
from .i2c import I2C, SoftI2C
from .spi import SPI, SoftSPI
from .timers import WDT, Timer
from .uart import UART

if False:  # types only
    from typing import Any

__all__ = ["I2C", "PWM", "SPI", "UART", "WDT", "Pin", "Signal", "SoftI2C", "SoftSPI", "Timer"]

PWRON_RESET, WDT_RESET = 1, 3
if world.esp32:
    HARD_RESET, DEEPSLEEP_RESET, SOFT_RESET = 2, 4, 5

_WATCHDOG_CTRL = 0x400D8000 if world.chip == "rp2350" else 0x40058000
_WATCHDOG_REASON = _WATCHDOG_CTRL + 8
_WATCHDOG_ENABLE = 1 << 30
_CLEAR_ALIAS = 0x3000


def reset() -> None:
    power.reset("reset")


def reset_cause() -> int:
    cause = world.setup["cause"]
    if cause == "power":
        return PWRON_RESET
    return HARD_RESET if cause == "reset" and world.esp32 else WDT_RESET  # rp2 resets by watchdog


def unique_id() -> bytes:
    return b"\x24\x6f\x28\x51\x4d\x01" if world.esp32 else b"\xe6\x61\x41\x04\x03\x51\x4d\x01"


_cpu_hz = {"rp2040": 125_000_000, "rp2350": 150_000_000}.get(world.chip, 160_000_000)


def freq(hertz: "int | None" = None) -> "int | None":
    global _cpu_hz
    if hertz is None:
        return _cpu_hz
    if not world.esp32:
        raise NotImplementedError("changing a Pico's clock is not simulated")
    if hertz // 1_000_000 not in (20, 40, 80, 160, 240):
        raise ValueError("frequency must be 20MHz, 40MHz, 80Mhz, 160MHz or 240MHz")
    _cpu_hz = hertz
    return None


def idle() -> None:
    timeline.spend(1000, True)


class _Registers:
    """Only a Pico's watchdog is there; any other address is a fault."""

    def __getitem__(self, address: int) -> int:
        if address == _WATCHDOG_REASON and not world.esp32:
            return {"power": 0, "watchdog": 1, "reset": 2}[world.setup["cause"]]
        if world.esp32 or address & ~_CLEAR_ALIAS != _WATCHDOG_CTRL:
            raise NotImplementedError(f"mem32[{address:#x}] is not simulated")
        return _WATCHDOG_ENABLE if _timers.watchdog_running() else 0

    def __setitem__(self, address: int, value: int) -> None:
        enabled = self[address]
        if address == _WATCHDOG_CTRL | _CLEAR_ALIAS:
            value = enabled & ~value
        if not value & _WATCHDOG_ENABLE:
            _timers.stop_watchdog()


mem32: "Any" = _Registers()
if world.chip == "esp32":
    from .i2s import Registers as _I2sRegisters

    mem32 = _I2sRegisters()


class RTC:
    def datetime(self, fields: "tuple[int, ...] | None" = None) -> "tuple[int, ...] | None":
        if fields is None:
            now = _time.gmtime()
            fraction_us = _time.time_ns() // 1000 % 1_000_000 if world.esp32 else 0
            return now[:3] + now[6:7] + now[3:6] + (fraction_us,)
        year, month, day, _, hour, minute, second, fraction_us = fields
        seconds = to_seconds(year, month, day, hour, minute, second)
        _time.calendar_us = seconds * 1_000_000 + fraction_us * world.esp32 - timeline.now
        return None

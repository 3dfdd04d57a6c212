"""`time` as the boards have it: 30-bit ticks, whole seconds, and each port's epoch."""

from .. import timeline, world
from ..chips.calendar import to_fields, to_seconds

if False:  # types only
    from collections.abc import Sequence

_MASK = (1 << 30) - 1
_HALF = 1 << 29
_CALL_US = 5  # so that a loop which waits on the ticks comes to an end
_EPOCH_S = 0 if world.esp32 else to_seconds(1970, 1, 1, 0, 0, 0)
_START_US: int = world.setup["ticks_ms"] * 1000
_spend = timeline.spend

# The chip's own calendar at boot, in microseconds since 2000. `machine.RTC` moves it.
calendar_us = 0 if world.esp32 else to_seconds(2021, 1, 1, 0, 0, 0) * 1_000_000


def ticks_ms() -> int:
    if timeline.now + _CALL_US < timeline.due:  # the firmware's most frequent call
        timeline.now += _CALL_US
    else:
        _spend(_CALL_US)
    return (timeline.now + _START_US) // 1000 & _MASK


def ticks_us() -> int:
    _spend(_CALL_US)
    return (timeline.now + _START_US) & _MASK


ticks_cpu = ticks_us


def ticks_diff(later: int, earlier: int) -> int:
    return ((later - earlier + _HALF) & _MASK) - _HALF


def ticks_add(ticks: int, delta: int) -> int:
    if not -_HALF < delta < _HALF:
        raise OverflowError("ticks interval overflow")
    return (ticks + delta) & _MASK


def sleep_us(duration_us: int) -> None:
    _spend(max(0, duration_us | 0))  # the `|` refuses a float, as the ports do


def sleep_ms(duration_ms: int) -> None:
    _spend(max(0, duration_ms | 0) * 1000, True)


def sleep(duration_s: float) -> None:
    sleep_ms(int(duration_s * 1000))


def time_ns() -> int:
    return (calendar_us + timeline.now - _EPOCH_S * 1_000_000) * 1000


def time() -> int:
    return time_ns() // 1_000_000_000


def gmtime(seconds: "int | None" = None) -> "tuple[int, ...]":
    since_2000 = (time() if seconds is None else seconds) + _EPOCH_S
    fields = to_fields(since_2000)
    day_of_year = (since_2000 - to_seconds(fields[0], 1, 1, 0, 0, 0)) // 86400 + 1
    return fields + ((since_2000 // 86400 + 5) % 7, day_of_year)


localtime = gmtime


def mktime(fields: "Sequence[int]") -> int:
    if not 8 <= len(fields) <= 9:
        raise TypeError("mktime needs a tuple of length 8 or 9")
    return to_seconds(*fields[:6]) - _EPOCH_S

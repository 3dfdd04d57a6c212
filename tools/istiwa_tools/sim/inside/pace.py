"""Holding virtual time to the wall clock while the simulator is live."""

import time

from . import timeline

if False:  # types only
    from collections.abc import Callable

_MOST_BEHIND_US = 500_000  # past this the host is too slow: let the time go, don't race after it

_host_us: "Callable[[], int]" = time.ticks_us  # type: ignore[assignment]  # these don't wrap

speed = 0.0  # 0 is as fast as it goes
_wall_us = _board_us = 0


def set_speed(new: float) -> None:
    global speed, _wall_us, _board_us
    if new != speed or (new and wait_ms(timeline.now) * 1000 < -_MOST_BEHIND_US):
        speed, _wall_us, _board_us = new, _host_us(), timeline.now


def wait_ms(time_us: int) -> int:
    """Wall time until the board should reach `time_us`; negative when it is late."""
    return int(((time_us - _board_us) / speed + _wall_us - _host_us()) / 1000)


def board_us() -> int:
    """Where the board should be by now."""
    return _board_us + int((_host_us() - _wall_us) * speed)


def catch_up() -> None:
    if speed:
        time.sleep_ms(max(0, wait_ms(timeline.now)))

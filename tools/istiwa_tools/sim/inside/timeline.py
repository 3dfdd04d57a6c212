"""Virtual time, in the board's own microseconds since it booted, and what is due when.

The crystal is a little off, so `true_us` runs at another rate.
"""

import heapq

from . import world

if False:  # types only
    from collections.abc import Callable

    Action = Callable[[], object]

NEVER = 1 << 60

now = 0
due = NEVER  # when the agenda's first action is
idle = False  # whether the action now running found the firmware waiting
stalled = False  # while set, soft callbacks don't run

_agenda: "list[tuple[int, int, Action]]" = []
_entries = 0
_held = False
_boot_true_us: int = world.setup["now_us"]
_rate: float = 1 + world.setup["crystal_ppm"] / 1e6


def true_us() -> int:
    return _boot_true_us + int(now / _rate)


def from_true(time_us: int) -> int:
    return int((time_us - _boot_true_us) * _rate) + 2  # rounding must not make it early


def at(time_us: int, action: "Action") -> None:
    global due, _entries
    _entries += 1
    heapq.heappush(_agenda, (time_us, _entries, action))
    if time_us < due and not _held:
        due = time_us


def after(delay_us: int, action: "Action") -> None:
    at(now + delay_us, action)


def clear() -> None:
    global due, _held
    _agenda.clear()
    due, _held = NEVER, False


def step(end_us: int, waiting: bool = True) -> None:
    """Go to `end_us`, or only as far as the next action, and run that."""
    global now, due, idle
    if end_us < due:
        now = end_us
        return
    time_us, _, action = heapq.heappop(_agenda)
    due = _agenda[0][0] if _agenda else NEVER
    now = max(now, time_us)
    idle = waiting
    action()


def spend(duration_us: int, waiting: bool = False) -> None:
    global now
    end_us = now + duration_us
    while due <= end_us:
        step(end_us, waiting)
    if now < end_us:
        now = end_us


def stall(duration_us: int, waiting: bool = False) -> None:
    global stalled
    before, stalled = stalled, True
    try:
        spend(duration_us, waiting)
    finally:
        stalled = before


def undisturbed(action: "Action") -> None:
    """Run `action` with the agenda held back, as a callback runs with the scheduler locked."""
    global due, _held
    before, _held, due = _held, True, NEVER
    try:
        action()
    finally:
        _held = before
        if _agenda and not before:
            due = _agenda[0][0]

"""Puts the real asyncio on virtual time.

Its task queue is in C, compares keys at the host's width, and stamps a task that is ready "now"
with the host's own ticks. So the loop's keys don't wrap, and start far above the host's ticks;
a task with such a stamp is queued again at the virtual now, which keeps a board's order.
"""

from time import ticks_diff as host_ticks_diff

from .. import pace, timeline, world
from . import select

if False:  # types only
    from collections.abc import Sequence
    from typing import Any

_FIRST_KEY = 1 << 50
_START_US: int = world.setup["ticks_ms"] * 1000 + _FIRST_KEY * 1000
_core: "Any" = None


def _ticks() -> int:
    return (timeline.now + _START_US) // 1000


def _ticks_add(ticks: int, delta: int) -> int:
    if delta >> 29:  # also refuses a float, as the ports do
        raise OverflowError("ticks interval overflow")
    if not delta:  # tasks that this one has just woken go before it
        _restamp(_core._task_queue)
    return ticks + delta


def _restamp(queue: "Any") -> None:
    while queue.peek() and queue.peek().ph_key < _FIRST_KEY:
        task = queue.pop()
        data = task.data  # a push clears it, and it may be a cancellation
        queue.push(task, _ticks())
        task.data = data


class _LoopSelect:
    POLLIN, POLLOUT = select.POLLIN, select.POLLOUT

    class poll(select.poll):
        def ipoll(self, timeout_ms: int = -1, flags: int = 0) -> "Sequence[tuple[Any, int]]":
            if not timeout_ms and _core._task_queue.peek().ph_key < _FIRST_KEY:
                _restamp(_core._task_queue)
            # Nearly every turn of a soak is this case, so it is spared two calls.
            end_us = timeline.now + (timeout_ms * 1000 or select.TURN_US)
            if timeline.now < end_us < timeline.due and not (self.simulated or pace.speed):
                timeline.now = end_us
                return ()
            return self.turn(timeout_ms)


def install() -> None:
    global _core
    _core = __import__("asyncio").core
    _core.ticks, _core.ticks_add, _core.ticks_diff = _ticks, _ticks_add, host_ticks_diff
    _core.select = _LoopSelect
    _core.new_event_loop()

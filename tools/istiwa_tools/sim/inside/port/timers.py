"""`machine.Timer` and `machine.WDT`."""

import errno
import sys

from .. import power, timeline, world

if False:  # types only
    from collections.abc import Callable
    from typing import Any

_SCAN_PERIOD_US = 5000  # a timer at least this fast is scanning a panel
_REPLAYED_CALLS = 12  # three whole scans: one to change buffers, two to time the duty

_skipping: "list[Timer]" = []
_by_hardware_id: "dict[int, Timer]" = {}


class Timer:
    """Nearly all of a scan's callbacks only repeat the picture, and would take most of the run.

    So unless `every_scan` is set they are skipped, and the last few are run when someone looks.
    """

    ONE_SHOT, PERIODIC = 0, 1

    def __init__(self, id: int = -1, **options: "Any") -> None:
        if id >= (4 if world.esp32 else 0):
            raise ValueError(f"Timer({id}) doesn't exist")
        self._id = id
        self._next_us = timeline.NEVER
        if options:
            self.init(**options)

    def init(
        self,
        *,
        mode: int = PERIODIC,
        callback: "Callable[[Timer], object] | None" = None,
        period: int = 0xFFFFFFFF,
        tick_hz: int = 1000,
        freq: "float | None" = None,
        hard: bool = False,
    ) -> None:
        if hard and world.esp32:
            raise ValueError("hard Timers are not implemented")
        self.deinit()
        if self._id >= 0:
            _by_hardware_id.get(self._id, self).deinit()
            _by_hardware_id[self._id] = self
        self._period_us = max(1, int(1e6 / freq) if freq else period * 1_000_000 // tick_hz)
        self._periodic, self._callback, self._hard = mode == Timer.PERIODIC, callback, hard
        self._next_us = timeline.now + self._period_us
        if self._periodic and self._period_us <= _SCAN_PERIOD_US and not world.setup["every_scan"]:
            _skipping.append(self)
        else:
            timeline.at(self._next_us, self._expire)

    def deinit(self) -> None:
        self._next_us = timeline.NEVER
        if self in _skipping:
            _skipping.remove(self)

    def _call(self) -> None:
        try:
            if self._callback:
                self._callback(self)
        except Exception as error:
            sys.print_exception(error)

    def _expire(self) -> None:
        if timeline.now < self._next_us or self in _skipping:  # stopped or set again since
            return
        if timeline.stalled and not self._hard:
            timeline.after(min(self._period_us, 1000), self._expire)
            return
        if self._periodic:
            self._skip_to(timeline.now + 1)
            timeline.at(self._next_us, self._expire)
        else:
            self._next_us = timeline.NEVER
        timeline.undisturbed(self._call)

    def _skip_to(self, time_us: int) -> None:
        self._next_us += max(0, -((self._next_us - time_us) // self._period_us)) * self._period_us

    def _replay(self) -> None:
        now = timeline.now
        self._skip_to(now - (_REPLAYED_CALLS + 1) * self._period_us)
        while self._next_us <= now - self._period_us:
            timeline.now = self._next_us
            self._next_us += self._period_us
            self._call()
        timeline.now = now


def replay_scans() -> None:
    if not timeline.stalled:
        for timer in list(_skipping):
            timeline.undisturbed(timer._replay)


_watchdog_us = 0  # its timeout; 0 while it is off
_fed_us = 0
_watching_until_us = timeline.NEVER


def _watch() -> None:
    global _watching_until_us
    if _watchdog_us and timeline.now >= _fed_us + _watchdog_us:
        power.reset("watchdog")
    if timeline.now >= _watching_until_us:
        _watching_until_us = timeline.NEVER
    if _watchdog_us and _fed_us + _watchdog_us < _watching_until_us:
        _watching_until_us = _fed_us + _watchdog_us
        timeline.at(_watching_until_us, _watch)


def watchdog_running() -> bool:
    return _watchdog_us > 0


def stop_watchdog() -> None:
    global _watchdog_us
    _watchdog_us = 0


class WDT:
    def __init__(self, id: int = 0, timeout: int = 5000) -> None:
        global _watchdog_us
        if id != 0:
            raise ValueError(f"WDT({id}) doesn't exist")
        if timeout <= 0:
            raise ValueError("WDT timeout too short")
        longest_ms = {"rp2040": 8388, "rp2350": 16777}.get(world.chip, timeout)
        if timeout > longest_ms:
            raise ValueError(f"timeout exceeds {longest_ms}")
        if timeout >> 31:
            raise OSError(errno.EINVAL)
        _watchdog_us = timeout * 1000
        self.feed()
        _watch()

    def feed(self) -> None:
        global _fed_us
        _fed_us = timeline.now

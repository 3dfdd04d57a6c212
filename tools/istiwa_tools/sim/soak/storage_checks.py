"""Judges what the clock holds: its settings, the wear of its flash, and its heap."""

import json
from collections import Counter
from itertools import zip_longest
from statistics import median
from typing import Any

from istiwa_tools.sim.soak.plan import DAY
from istiwa_tools.sim.soak.record import Checks, during
from istiwa_tools.sim.soak.wear import RATED_ERASES

MOST_WRITES_A_DAY = 10
_ENDS_OF_A_SAVE = ("saved", "unsaved", "power_off", "boot")
_LONGEST_SAVE_S = 60
_LIFE_DAYS = 3650
_FEWEST_WEAR_DAYS = 30  # in fewer, littlefs has yet to move its busiest blocks
_FEWEST_DAYS_A_HALF = 5  # with fewer, one odd sample would hide a leak
_HEAP_SLACK_BYTES = 1024  # a log entry or a socket more, at the moment of sampling


def _daily_rise(sizes: list[int]) -> float:
    lag = max(1, len(sizes) // 4)
    return median(later - earlier for earlier, later in zip(sizes, sizes[lag:], strict=False)) / lag


def _settings_in(text: str | bytes) -> dict[str, Any]:
    """The board writes a coordinate with more digits than it was given."""
    settings: dict[str, Any] = json.loads(text, parse_float=lambda it: round(float(it), 6))
    settings.pop("crc", None)
    return settings


class StorageChecks(Checks):
    def run(self) -> None:
        self._check_settings()
        self._check_saves_end()
        self._check_flash()
        self._check_wear()
        self._check_heap()

    def _check_settings(self) -> None:
        """The flash has every change that was answered, and no other but one that was cut off."""
        record, full = self._record, self._of_kind("flash")
        first = _settings_in(record.settings[min(record.settings)])
        allowed, before, changes = [first], [first], {}
        for count, event in enumerate(record.events, 1):
            if event.name == "saving":
                before, changes = allowed, _settings_in(json.dumps(event["changes"]))
                allowed = before + [settings | changes for settings in before]
            elif event.name == "saved":
                allowed = [settings | changes for settings in before]
            elif event.name == "unsaved":
                allowed = before
                if not during(full, record.time_s(event)):
                    self._find("lost", record.time_s(event), "a save was refused")
            if count in record.settings:
                stored = _settings_in(record.settings[count])
                if stored not in allowed:
                    keys = [key for key, value in allowed[-1].items() if stored.get(key) != value]
                    self._find("lost", record.time_s(event), f"the flash has other {keys}")
                    allowed = [stored]

    def _check_saves_end(self) -> None:
        record = self._record
        steps = [e for e in record.events if e.name in ("saving", *_ENDS_OF_A_SAVE)]
        for begun, ended in zip_longest(steps, steps[1:]):
            ended_s = record.time_s(ended) if ended else record.days * DAY
            if begun.name == "saving" and ended_s - record.time_s(begun) > _LONGEST_SAVE_S:
                self._find("lost", record.time_s(begun), "a save was never answered")

    def _check_wear(self) -> None:
        days = self._record.days
        for port, wear in self._record.wear.items():
            if wear.error:
                self._find("wear", days * DAY, f"{port}: {wear.error}")
            most = max(wear.erases.values())
            if most * _LIFE_DAYS / max(days, _FEWEST_WEAR_DAYS) > RATED_ERASES:
                self._find("wear", days * DAY, f"{port}: a block was erased {most} times")

    def _check_flash(self) -> None:
        record, verdict = self._record, self.verdict
        writes = Counter(int(record.time_s(e) // DAY) for e in record.events if e.name == "flash")
        verdict.most_writes = max(writes.values(), default=0)
        for day in range(1, record.days):  # the first has the first boot and the first sync
            # The log holds a fault's entries back for up to half a day.
            start_s, end_s = (day - 0.5) * DAY, (day + 1) * DAY
            if any(fault.meets(start_s, end_s) for fault in record.plan.faults):
                continue
            verdict.normal_days += 1
            verdict.most_normal_writes = max(verdict.most_normal_writes, writes[day])
            if writes[day] > MOST_WRITES_A_DAY:
                self._find("flash", day * DAY, f"{writes[day]} flash writes on a normal day")

    def _check_heap(self) -> None:
        record, verdict = self._record, self.verdict
        longest_boot = Counter(boot for boot, _ in record.heap).most_common(1)[0][0]
        sizes = [size for boot, size in record.heap if boot == longest_boot]
        verdict.heap_days = len(sizes)
        if len(sizes) < 3:
            return
        # A job's first run leaves its names behind, a step. A leak is a slope in both halves.
        half = len(sizes) // 2
        parts = (sizes[: half + 1], sizes[half:]) if half >= _FEWEST_DAYS_A_HALF else (sizes,)
        rise = min(map(_daily_rise, parts))
        verdict.heap_growth_bytes = round(rise * (len(sizes) - 1))
        if verdict.heap_growth_bytes > _HEAP_SLACK_BYTES:
            text = (
                f"the heap grew by {verdict.heap_growth_bytes} bytes in {len(sizes)} days: {sizes}"
            )
            self._find("heap", record.days * DAY, text)

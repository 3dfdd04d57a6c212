"""The buzzer's patterns, each played by a task so that nothing waits for it."""

import asyncio

from istiwa.store.plan import FINAL_BEEPS

if False:  # types only
    from typing import Any


class Beeps:
    def __init__(self, buzzer: "Any") -> None:
        self.buzzer = buzzer
        self.task: asyncio.Task[None] | None = None
        self.count_s = self._hushed_s = 0  # of the countdown that is beeping; of one silenced

    def configure(self, config: "dict[str, Any]") -> None:
        """The cues say it all."""

    def enter(self, cue: "Any") -> None:
        """Beeps end by themselves."""

    def call(self, cue: "Any") -> None:
        self.start(cue.beeps >> 4, (cue.beeps & 15) * 100)

    def tick(self, now_s: int, cue: "Any") -> None:
        if cue and cue.flags & FINAL_BEEPS and 0 < cue.count_s - now_s <= cue.beeps:
            self.count_s = cue.count_s
            if self._hushed_s != cue.count_s:
                self.start(1, 900 if cue.count_s - now_s == 1 else 120)

    def silence(self) -> None:
        self._hushed_s = self.count_s
        self.start(0, 0)

    def start(self, count: int, length_ms: int) -> None:
        if self.task:
            self.task.cancel()
            self.buzzer.off()
        self.task = asyncio.create_task(self._play(count, length_ms)) if count else None

    async def _play(self, count: int, length_ms: int) -> None:
        for _ in range(count):
            self.buzzer.on()
            await asyncio.sleep_ms(length_ms)
            self.buzzer.off()
            await asyncio.sleep_ms(length_ms // 2)

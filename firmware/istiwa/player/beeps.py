"""The buzzer's patterns, each played by a task so that nothing waits for it."""

import asyncio

from istiwa import const

if False:  # types only
    from istiwa.hardware.board import Board
    from istiwa.planner.phases import Phase
    from istiwa.settings import Settings

# A pattern is its count of beeps and the milliseconds of each; a gap is half a beep.
_ADZAN = const((3, 800))
_IMSAK = const((5, 200))
_COUNTDOWN = const((1, 120))
_IQOMAH = const((1, 900))


class Beeps:
    def __init__(self, board: "Board", settings: "Settings") -> None:
        self._buzzer = board.buzzer
        self._task: asyncio.Task[None] | None = None
        self._counting = False
        self._hushed = False
        self.configure(settings)

    def configure(self, settings: "Settings") -> None:
        self._enabled = settings["buzzer"]
        self._final_s = settings["final_beeps_s"]

    def enter(self, phase: "Phase | None") -> None:
        self._counting = self._hushed = False

    def call(self, phase: "Phase") -> None:
        if self._enabled:
            self._start(_ADZAN if phase.name == "adzan" else _IMSAK)

    def tick(self, now_s: int, phase: "Phase | None", following: "Phase | None") -> None:
        if phase and phase.name == "iqomah" and phase.end_s - now_s <= self._final_s:
            self._counting = True
            if self._enabled and not self._hushed:
                self._start(_IQOMAH if phase.end_s - now_s == 1 else _COUNTDOWN)

    def test(self) -> None:
        self._start(_ADZAN)

    def silence(self) -> None:
        self._hushed = self._counting
        self._end()

    def _end(self) -> None:
        if self._task and self._buzzer:
            self._task.cancel()
            self._buzzer.off()
        self._task = None

    def _start(self, pattern: tuple[int, int]) -> None:
        self._end()
        if self._buzzer:
            self._task = asyncio.create_task(self._play(*pattern))

    async def _play(self, count: int, length_ms: int) -> None:
        assert self._buzzer
        for _ in range(count):
            self._buzzer.on()
            await asyncio.sleep_ms(length_ms)
            self._buzzer.off()
            await asyncio.sleep_ms(length_ms // 2)

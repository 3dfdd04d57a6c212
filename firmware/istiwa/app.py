"""Where time, plan, display, sound and network meet. All that is here stays in RAM."""

import asyncio
import sys
import time

from istiwa import const, jobs
from istiwa.display.view import View
from istiwa.hardware.board import Board
from istiwa.player.supervisor import Supervisor
from istiwa.player.tick import Player
from istiwa.store.files import State
from istiwa.store.log import Log
from istiwa.timekeeping.keeper import Timekeeper

if False:  # types only
    from collections.abc import Callable
    from typing import Any

_PRESS = const(1)
_SECOND_PRESS = const(4)
_NAP_S = const(3600)  # a longer wait means that the clock has been set back
_LOST_S = const(60)  # after which a reset, and so a fresh heap, is the planner's last chance
_RETRY_S = const(2)
_RETRY_ASIDE_S = const(30)
_RETRY_RENEWAL_S = const(600)
_VISIT_MS = const(60_000)
_IN_HAND_S = const(1800)


class App:
    # The optional parts put themselves here as they start.
    wifi: "Any" = None
    gps: "Any" = None
    web: "Any" = None
    display: "Any" = None
    notice = ""
    stale = False  # the settings have changed since the plan was made
    busy = False  # making a plan
    left_s = 0  # of the rest after planning has failed

    def __init__(self, board: Board, log: Log, state: State) -> None:
        self.board, self.log, self.state = board, log, state
        self.timekeeper = Timekeeper(board.rtc, state, log)
        self.clock = log.clock = self.timekeeper.clock
        self.view = View()
        self.player = Player(self.timekeeper, self.view)
        self.supervisor = Supervisor(log)
        self.config: dict[str, Any] = {}

    async def replan(self) -> bool:
        """For new settings. False if they are not playing yet; the clock keeps trying."""
        self.stale, self.left_s = True, 0
        while self.stale and self.left_s <= _RETRY_ASIDE_S:
            self._tend_plan()
            await asyncio.sleep_ms(20)
        return not self.stale

    def _tend_plan(self) -> None:
        plan = self.view.plan
        urgent = self.stale or self.player.lost or plan.damaged
        if self.left_s:
            self.left_s = min(self.left_s, _RETRY_S if urgent else _RETRY_RENEWAL_S) - 1
        elif not self.busy and (urgent or 0 < plan.head["renew_s"] <= self.player.since_s):
            # A long plan gives way to a phone; while one stays, short ones keep the clock going.
            day = (self.player.since_s + _IN_HAND_S) // 86400
            urgent = urgent or day >= plan.head["day"] + len(plan.head["days"])
            asyncio.create_task(self.plan(urgent))
            self.busy = True

    async def plan(self, urgent: bool) -> None:
        visited = self.web and self.web.idle_ms < _VISIT_MS
        try:
            if urgent:
                async with jobs.turn:
                    await jobs.run("replanning", self, True)
            elif visited or not await jobs.aside("replanning", self, False):
                self.left_s = _RETRY_ASIDE_S
        except Exception as error:
            self.left_s = _RETRY_RENEWAL_S
            sys.print_exception(error)
            self.log.failed("plan", error)
        finally:
            self.busy = False

    async def _sound(self) -> None:
        async with jobs.turn:
            await jobs.run("player.sounding", self.player)

    async def each_second(self, beat: "Callable[[], None]") -> None:
        lost_s, player = 0, self.player
        while True:
            player.tick()
            if player.wake_s and player.cue and not 0 < player.wake_s - player.since_s <= _NAP_S:
                player.wake_s = 0
                self.supervisor.spawn("sound", self._sound)
            self._tend_plan()
            lost_s = lost_s + 1 if player.lost else 0
            if lost_s < _LOST_S:
                beat()
            await asyncio.sleep_ms(1000 - self.clock.ms_into_second())

    async def each_frame(self, beat: "Callable[[], None]") -> None:
        view, button, frame_ms = self.view, self.board.button, self.board.spec["frame_ms"]
        span_ms = max(1000, frame_ms)
        frames = span_ms // frame_ms
        while True:
            if not self.display:
                await asyncio.sleep_ms(20)
                continue
            if self.board.dma and self.board.dma.poll():
                self.log.add("error", "panel DMA stopped")
                self.display.close()
                self.display = self.board.panel = None
                async with jobs.turn:
                    await jobs.run("configuring", self, self.config)
                continue
            if view.fresh:
                self.display.update(view)
                view.fresh -= 1
            self.display.frame()
            pressed = button and button.poll()
            if pressed == _PRESS:
                self.player.silence()
                view.live.pop(self.notice, None)
                view.live.pop("password_reset", None)
            elif pressed:
                try:
                    if pressed == _SECOND_PRESS:
                        await jobs.run("player.quiet", self.player, self.config["quiet_min"])
                    elif self.web:
                        await jobs.run("web.holds", self.web, pressed)
                except Exception as error:
                    self.log.failed("web", error)
            beat()
            # Frames divide the second evenly, so that one comes just after each tick.
            ms = self.clock.ms_into_second()
            await asyncio.sleep_ms((ms * frames // 1000 + 1) * span_ms // frames - ms + 2)


async def _run(board: Board, log: Log, state: State) -> None:
    app = await jobs.run("starting", App, board, log, state)
    await app.supervisor.run(board.feed)


def run() -> None:
    """Run the clock until Ctrl-C. After any other end, the watchdog resets the board."""
    board, log, state = Board(), None, None
    try:
        board.start_watchdog()
        try:
            log, state = Log(), State()
            asyncio.run(_run(board, log, state))
        except Exception as error:
            if board.dma:  # it would run on through the reset, from RAM that is being reused
                board.dma.close()
            sys.print_exception(error)
            if log:
                log.fatal(error)
        while True:
            time.sleep(1)
    except KeyboardInterrupt:  # nothing else may release the watchdog
        board.shut_down()
        if log and state:
            log.flush()
            state.save()
        raise

"""The only place where time, worship, screen, sound, network and settings meet."""

import asyncio
import gc
import sys
import time

from istiwa import VERSION, const, jobs  # noqa: F401
from istiwa import settings as stored
from istiwa.display.matrix.screen import Screen
from istiwa.display.view import View
from istiwa.planner.pages import load_charset_for
from istiwa.player.beeps import Beeps
from istiwa.player.conductor import Conductor
from istiwa.player.supervisor import Supervisor
from istiwa.store.files import State
from istiwa.store.log import Log
from istiwa.timekeeping.keeper import Timekeeper

if False:  # types only
    from collections.abc import Callable
    from typing import Any

    from machine import UART

    from istiwa.hardware.board import Board
    from istiwa.hardware.dfplayer import Player
    from istiwa.net.wifi import Wifi
    from istiwa.player.audio import Audio
    from istiwa.settings import Settings
    from istiwa.timekeeping.gps import GpsSource
    from istiwa.timekeeping.sntp import SntpSource
    from istiwa.web.service import WebService

_PRESS = const(1)
_HOLD = const(2)
_ADDRESS_SHOWN_S = const(45)


class App:
    def __init__(self, board: "Board", log: Log, state: State) -> None:
        self.board, self.log, self.state = board, log, state
        self.timekeeper = Timekeeper(board.rtc, self.state, log)
        self.clock = log.clock = self.timekeeper.clock
        self.timekeeper.start()
        log.add("boot", f"{VERSION} {board.reset_cause()}")
        self.view = View()
        self.settings, self.notice = stored.load()
        self.view.notice = self.notice
        for fault in board.faults + [self.notice, "state_lost" if state.damaged else ""]:
            if fault:
                log.add("error", fault)
        self._sounds: list[Beeps | Audio] = [Beeps(board, self.settings)]
        if board.player:
            from istiwa.player import audio

            self._sounds.append(audio.Audio(board, self.settings))
        self._conductor = Conductor(self.clock, self.view, self._sounds, self.state, log)
        self._conductor.configure(self.settings)
        self._supervisor = Supervisor(log)
        self.wifi: Wifi | None = None
        self._sntp: SntpSource | None = None
        self._gps: GpsSource | None = None
        self._web: WebService | None = None
        self._unapplied: list[Any] = []  # the parts that still have the old settings
        load_charset_for(self.settings)
        try:
            self._open_screen(self.settings)
        except ValueError as error:  # settings from a clock with another kind of panel
            log.failed("panel", error)
            self._open_screen(dict(self.settings, panels_wide=None, panels_high=None))

    def _open_screen(self, settings: "Settings") -> None:
        # If this fails, the display must stall and so reset the board, not draw on a closed panel.
        self._screen: Any = None
        panel = self.board.open_panel(settings["panels_wide"], settings["panels_high"])
        self._screen = Screen(panel, settings)
        self._shown_tick = self._brightness = -1

    async def adopt(self, new: "Settings") -> None:
        """Store and apply checked settings. If this raises, the clock keeps the old ones."""
        pieces = []
        for piece in stored.pieces_of(new):  # encoding them all would hold up the panel
            pieces.append(piece)
            await asyncio.sleep(0)
        load_charset_for(new)
        await asyncio.sleep(0)
        old = self.settings
        resized = any(old[key] != new[key] for key in ("panels_wide", "panels_high"))
        try:
            if resized:
                self._open_screen(new)
            parts = [self._sntp, self.wifi, self._screen] + self._sounds + [self._conductor]
            if new != old:
                stored.write(pieces)
        except Exception:
            if resized:
                self._open_screen(old)
            raise
        self.settings = new
        self.notice = self.view.notice = ""
        self._unapplied = parts
        self.log.add("settings", " ".join(key for key in new if new[key] != old[key]))
        self._apply_settings()

    def _apply_settings(self) -> None:
        """They are stored already, so a part that fails to take them is asked again each second."""
        try:
            while self._unapplied:
                if self._unapplied[-1]:
                    self._unapplied[-1].configure(self.settings)
                self._unapplied.pop()
        except Exception as error:
            self.log.failed("settings", error)

    def test_sound(self, kind: str) -> None:
        for sound in self._sounds[1:] if kind == "audio" else self._sounds[:1]:
            sound.test()

    def silence(self) -> None:
        for sound in self._sounds:
            sound.silence()

    def parts(self) -> dict[str, str]:
        """Each optional part as "ok", "missing", or "none" where the board has none."""
        board = self.board
        return {
            name: "none" if not fitted else "missing" if answers is False else "ok"
            for name, fitted, answers in (
                ("rtc", board.rtc, self.timekeeper.rtc_ok),
                ("audio", board.player, board.player and board.player.present),
                ("gps", self._gps, self._gps and self._gps.present),
            )
        }

    async def _each_second(self, beat: "Callable[[], None]") -> None:
        while True:
            self._conductor.tick()
            self._apply_settings()
            beat()
            await asyncio.sleep_ms(1000 - self.clock.ms_into_second())

    async def _each_frame(self, beat: "Callable[[], None]") -> None:
        span_ms = max(1000, self.board.frame_ms)
        frames = span_ms // self.board.frame_ms
        while True:
            self.draw()
            pressed = self.board.button and self.board.button.poll()
            if pressed:
                self._on_button(pressed)
            beat()
            # Frames divide the second evenly, so that one comes just after each tick.
            ms = self.clock.ms_into_second()
            await asyncio.sleep_ms((ms * frames // 1000 + 1) * span_ms // frames - ms + 2)

    def draw(self) -> None:
        conductor = self._conductor
        if self._shown_tick != conductor.ticks:
            self._screen.update(self.view)
            if self._brightness != conductor.brightness:
                self.board.panel.set_brightness(conductor.brightness)
            self._shown_tick, self._brightness = conductor.ticks, conductor.brightness
        self._screen.frame()

    def _on_button(self, pressed: int) -> None:
        if pressed == _PRESS:
            self.silence()
            self.view.notice = ""
        elif self._web:
            try:
                self._web.open_setup() if pressed == _HOLD else self._web.reset_password()
            except Exception as error:
                self.log.failed("web", error)

    async def _watch_player(self, player: "Player") -> None:
        answered = True
        while True:
            await asyncio.sleep(30)
            if answered and player.present is False:
                self.log.add("error", "audio missing")
            answered = player.present is not False

    async def _start_gps(self, uart: "UART") -> None:
        from istiwa.timekeeping.gps import GpsSource

        self._gps = GpsSource(self.timekeeper, uart, self.log)
        self._supervisor.spawn("gps", self._gps.run)

    async def _start_network(self) -> None:
        # Leaves first, so that a frame is drawn between one module and the next.
        for name in ("net", "net.udp", "net.dns", "timekeeping.ntp", "timekeeping.referee", "web"):
            __import__("istiwa." + name)
            await asyncio.sleep_ms(50)
        if not self.wifi:
            from istiwa.net.wifi import Wifi

            self.wifi = Wifi(self.settings, self.log, self.board.port)
            self._supervisor.spawn("wifi", self.wifi.run)
            await asyncio.sleep_ms(50)
        if not self._sntp:
            from istiwa.timekeeping.sntp import SntpSource

            self._sntp = SntpSource(self.timekeeper, self.wifi, self.settings, self.log)
            self._supervisor.spawn("sntp", self._sntp.run)
            await asyncio.sleep_ms(50)
        from istiwa.web.service import WebService

        self._web = WebService(self)
        self._supervisor.spawn("web", self._web.run)
        self._supervisor.spawn("address", self._show_address, self.wifi)

    async def _show_address(self, wifi: "Wifi") -> None:
        """Where the phone finds the page: shown for a while whenever it is new."""
        shown = ""
        while True:
            await asyncio.sleep(10)
            if wifi.connected and wifi.address != shown:
                self.view.address = shown = wifi.address
                await asyncio.sleep(_ADDRESS_SHOWN_S)
                self.view.address = ""

    async def run(self) -> None:
        board, supervisor = self.board, self._supervisor
        supervisor.watch("worship", self._each_second, 10000)
        supervisor.watch("display", self._each_frame, 10000 + board.frame_ms)
        supervisor.watch("time", self.timekeeper.run, 180000)
        await asyncio.sleep_ms(0)  # the time goes on the panel before anything else starts
        print("istiwa: up", VERSION)
        gc.collect()
        if board.player:
            supervisor.spawn("audio", board.player.run)
            supervisor.spawn("audio", self._watch_player, board.player)
        if board.gps_uart:
            supervisor.spawn("gps", self._start_gps, board.gps_uart)
        if board.radio:
            supervisor.spawn("network", self._start_network)
        await supervisor.run(board.feed_watchdog)


def run(board: "Board") -> None:
    """Run the clock until Ctrl-C. After any other end, the watchdog resets the board."""
    log = state = None
    try:
        board.start_watchdog()
        try:
            log, state = Log(), State()
            asyncio.run(App(board, log, state).run())
        except Exception as error:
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

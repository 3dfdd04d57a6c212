"""The DFPlayer Mini and its clones. Callers say what should play; `run` talks to the module.

Some clones never acknowledge a command, so none is waited for: the module is asked for its state.
"""

import asyncio

from micropython import const

from istiwa import jobs

if False:  # types only
    from machine import UART

    from istiwa.store.log import Log

_VOLUME = const(0x06)
_RESET = const(0x0C)
_PLAY = const(0x12)  # /mp3/NNNN.mp3
_STOP = const(0x16)
_CARD_IN = const(0x3A)
_CARD_OUT = const(0x3B)
_FINISHED = const(0x3D)
_ONLINE = const(0x3F)
_ERROR = const(0x40)
_STATE = const(0x42)
_COUNT = const(0x48)  # of the card's files; asking stops a track on some modules

_BOOT_MS = const(3000)
_GAP_MS = const(120)  # a module drops a command that follows another too closely
_ANSWER_GAPS = const(5)
_TICK_MS = const(250)
_SETTLE_TICKS = const(4)  # the last track's end is reported twice, and may arrive this late
_ASK_EVERY_TICKS = const(8)
_PATIENCE = const(3)  # questions in a row
_CHECK_EVERY_MS = const(60_000)


class Player:
    """`problem` is "", "no_card", or "no_track" if the card lacks the last track asked for."""

    def __init__(self, uart: "UART", checksum: bool) -> None:
        self.playing = False
        self.present: bool | None = None
        self.problem = ""
        self.uart = uart
        self.checksum = checksum
        self.volume = 20
        self._order: int | None = 0  # a track to start, or 0 to stop: it may play on from a reset
        self._card_out = False  # some modules go on giving its count of files
        self.wake = jobs.Event()

    def play(self, track: int) -> None:
        self._order = track
        self.playing = track > 0
        if track and self.problem == "no_track":
            self.problem = ""
        self.wake.set()

    def stop(self) -> None:
        self.play(0)

    def set_volume(self, volume: int) -> None:
        self.volume = volume

    def close(self) -> None:
        """Silence the module at once, for when `run` has ended."""
        self.playing = False
        self.write(_STOP)

    async def run(self, log: "Log | None" = None) -> None:
        if self.present is None:
            await asyncio.sleep_ms(_BOOT_MS)
            await self.check(True)
        told, track = "", 0
        while True:
            fault = self.problem if self.present else "missing"
            if fault == "no_track":
                fault += " " + str(track)
            if log and fault and fault != told:
                log.add("error", "audio " + fault)
            told = fault
            order, self._order = self._order, None
            if order is None:
                self.playing = False
                if not await jobs.nap(self.wake, _CHECK_EVERY_MS):
                    await self.check(False)
                continue
            # The volume goes with every track, as a module that browned out is back at full.
            # A stop goes twice, as a lost one would let recitation run into the adzan.
            volume = self.volume
            self.write(_VOLUME if order else _STOP, volume if order else 0)
            await asyncio.sleep_ms(_GAP_MS)
            if self._order is None:
                while self.reply():  # what it said before this
                    pass
                self.write(_PLAY if order else _STOP, order)
                await asyncio.sleep_ms(_GAP_MS)
                if order:
                    track = order
                    await self._follow(volume)

    async def check(self, starting: bool) -> None:
        """Is it there, with a card? A track waits for that only while the module starts."""
        heard = 0
        for ticks in range((_PATIENCE + 1) * _ANSWER_GAPS):
            if not ticks % _ANSWER_GAPS:
                self.write(_COUNT if ticks < _PATIENCE * _ANSWER_GAPS else _STATE)
            await asyncio.sleep_ms(_GAP_MS)
            while reply := self.reply():
                heard = reply
            if heard > _COUNT << 16 or (self._order and not starting):
                return
        self.present = heard > 0

    async def _follow(self, volume: int) -> None:
        """Return when the module is idle, or there is a new order."""
        ticks = unanswered = idle = 0
        while self._order is None:
            await asyncio.sleep_ms(_TICK_MS)
            ticks += 1
            while reply := self.reply():
                unanswered = 0
                kind = reply >> 16
                if kind == _STATE and reply & 1:  # at rest, one says 0 and another 2
                    idle, self.problem, self._card_out = 0, "", False
                elif kind == _STATE or kind == _ERROR:
                    idle += 1
                if kind == _ERROR and 5 <= reply & 0xFF <= 6:
                    self.problem = "no_track"
                    return
                if idle == _PATIENCE or (kind == _FINISHED and ticks > _SETTLE_TICKS):
                    return
            if volume != self.volume:
                volume = self.volume
                self.write(_VOLUME, volume)
            elif ticks % _ASK_EVERY_TICKS == 2:
                # One that has never answered may only have its TX wire off, and play all the same.
                if unanswered == _PATIENCE and self.present:
                    self.present = False
                    self.write(_RESET)
                    await asyncio.sleep_ms(_BOOT_MS)
                    return
                unanswered += 1
                self.write(_STATE)

    def reply(self) -> int:
        """The next whole frame as kind << 16 | value, or 0. Notes what it tells of the card."""
        while self.uart.any() >= 10:
            frame = self.uart.read(1) == b"\x7e" and self.uart.read(9)
            if frame and not (sum(frame[:6]) + (frame[6] << 8) + frame[7]) & 0xFFFF:
                self.present = True
                kind, value = frame[2], frame[4] << 8 | frame[5]
                if kind in (_CARD_IN, _CARD_OUT, _ONLINE):
                    self._card_out = kind == _CARD_OUT or not value
                    self.problem = "no_card" if self._card_out else ""
                # Error 1 is "busy", which it stays with no card, and 8 a card that can't be read.
                elif (kind == _ERROR and value in (1, 8)) or (kind == _COUNT and not value):
                    self.problem = "no_card"
                elif kind == _COUNT and self.problem == "no_card" and not self._card_out:
                    self.problem = ""
                return kind << 16 | value
        return 0

    def write(self, kind: int, value: int = 0) -> None:
        frame = [0x7E, 0xFF, 6, kind, 0, value >> 8, value & 0xFF]
        if self.checksum:
            total = -sum(frame[1:])
            frame += (total >> 8 & 0xFF, total & 0xFF)
        self.uart.write(bytes(frame) + b"\xef")

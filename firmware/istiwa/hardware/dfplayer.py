"""The DFPlayer Mini and its clones. Callers say what should play; `run` talks to the module.

Some clones never acknowledge a command, so none is waited for: the module is asked for its state.
"""

import asyncio

from micropython import const

if False:  # types only
    from machine import UART

_VOLUME = const(0x06)
_RESET = const(0x0C)
_PLAY = const(0x12)  # /mp3/NNNN.mp3
_STOP = const(0x16)
_FINISHED = const(0x3D)
_ERROR = const(0x40)
_STATE = const(0x42)

_BOOT_MS = const(2000)
_GAP_MS = const(120)  # a module drops a command that follows another too closely
_TICK_MS = const(250)
_SETTLE_TICKS = const(4)  # the last track's end is reported twice, and may arrive this late
_ASK_EVERY_TICKS = const(8)
_BUFFER_BYTES = const(256)
_PATIENCE = const(3)  # questions in a row


class Player:
    def __init__(self, uart: "UART", checksum: bool) -> None:
        self.playing = False
        self.present: bool | None = None
        self._uart = uart
        self._checksum = checksum
        self._volume = 20
        self._order: int | None = 0  # a track to start, or 0 to stop: it may play on from a reset
        self._volume_changed = False
        self._heard = b""
        self._wake = asyncio.Event()

    def play(self, track: int) -> None:
        self._order = track
        self.playing = track > 0
        self._wake.set()

    def stop(self) -> None:
        self.play(0)

    def set_volume(self, volume: int) -> None:
        self._volume_changed |= volume != self._volume
        self._volume = volume

    def close(self) -> None:
        """Silence the module at once, for when `run` has ended."""
        self.playing = False
        self._write(_STOP)

    async def run(self) -> None:
        await asyncio.sleep_ms(_BOOT_MS)
        while True:
            track = self._order
            if track is None:
                self.playing = False
                self._wake.clear()
                await self._wake.wait()
                continue
            self._order, self._heard = None, b""
            self._uart.read(_BUFFER_BYTES)  # what it said while nobody listened
            # The volume goes with every track, as a module that browned out is back at full.
            # A stop goes twice, as a lost one would let recitation run into the adzan.
            await self._send(_VOLUME if track else _STOP, self._volume if track else 0)
            if self._order is None:
                await self._send(_PLAY if track else _STOP, track)
            if track or not self.present:
                await self._follow()

    async def _follow(self) -> None:
        """Return when the module is idle, or there is a new order."""
        ticks = unanswered = idle = 0
        while self._order is None:
            await asyncio.sleep_ms(_TICK_MS)
            ticks += 1
            self._heard += self._uart.read(40) or b""
            while reply := self._next_reply():
                self.present = True
                unanswered = 0
                kind, value = reply[3], reply[6]
                if kind == _STATE:
                    idle = 0 if value else idle + 1
                ended = idle == _PATIENCE or (kind == _FINISHED and ticks > _SETTLE_TICKS)
                # Errors 5 and 6 are a missing track; the others concern one garbled command.
                if ended or not self.playing or (kind == _ERROR and value in (5, 6)):
                    return
            if self._volume_changed:
                self._volume_changed = False
                self._write(_VOLUME, self._volume)
            elif ticks % _ASK_EVERY_TICKS == 2:
                if unanswered == _PATIENCE:
                    was_present, self.present = self.present, False
                    if was_present:
                        self._write(_RESET)
                        await asyncio.sleep_ms(_BOOT_MS)
                    # One with its TX wire off plays all the same, and must still be stopped.
                    if was_present or not self.playing:
                        return
                    unanswered = 0
                unanswered += 1
                self._write(_STATE)

    def _next_reply(self) -> bytes:
        """Take one whole frame from what was heard, skipping noise."""
        while len(self._heard) >= 10:
            frame = self._heard[:10]
            whole = frame[0] == 0x7E and frame[9] == 0xEF
            if whole and not (sum(frame[1:7]) + (frame[7] << 8) + frame[8]) & 0xFFFF:
                self._heard = self._heard[10:]
                return frame
            self._heard = self._heard[1:]
        return b""

    async def _send(self, command: int, value: int) -> None:
        self._write(command, value)
        await asyncio.sleep_ms(_GAP_MS)

    def _write(self, command: int, value: int = 0) -> None:
        frame = [0x7E, 0xFF, 6, command, 0, value >> 8, value & 0xFF]
        if self._checksum:
            total = -sum(frame[1:])
            frame += (total >> 8 & 0xFF, total & 0xFF)
        self._uart.write(bytes(frame) + b"\xef")

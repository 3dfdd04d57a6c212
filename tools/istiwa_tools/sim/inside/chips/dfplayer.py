"""A DFPlayer Mini at its serial pins, with the quirks of its clones."""

if False:  # types only
    from collections.abc import Callable

BAUD = 9600

_SET_VOLUME, _RESET, _PAUSE, _PLAY_MP3, _STOP = 0x06, 0x0C, 0x0E, 0x12, 0x16
_FINISHED, _ONLINE, _ERROR, _ACK, _STATUS, _VOLUME = 0x3D, 0x3F, 0x40, 0x41, 0x42, 0x43
_CARD_IN, _CARD_OUT, _COUNT = 0x3A, 0x3B, 0x48
_BUSY, _BAD_CHECKSUM, _NOT_FOUND = 1, 4, 6
_SD_CARD = 2
_FILES = 40


class DFPlayer:
    """`mode` is "ok", "missing", "no_card", "no_ack", "no_reply", "no_checksum" (MH2024K-16SS)
    or "clone", which gives its state at rest as 2, and doesn't tell of its start or a track's end.

    It is deaf for `start_s`, while it reads the card.
    Call `tick` at `due_us`. `send` gets its replies, and `report` what a listener would hear.
    """

    def __init__(
        self,
        now_us: int,
        send: "Callable[[bytes], None]",
        report: "Callable[[str], None]",
        start_s: float = 3,
    ) -> None:
        self.mode = "ok"
        self.track_s = 180.0
        self.track = 0  # the one that is playing
        self.volume = 30
        self.missing_tracks: list[int] = []
        self._start_us = int(start_s * 1e6)
        self._counted = 0  # files, which it remembers when the card is pulled
        self.due_us = now_us + self._start_us  # the end of the start-up or of the track, or 0
        self._send, self._report = send, report
        self._received = b""

    def _reply(self, code: int, value: int = 0) -> None:
        if self.mode == "no_reply":
            return
        body = bytes([0xFF, 6, code, 0, value >> 8, value & 0xFF])
        self._send(b"\x7e" + body + (-sum(body) & 0xFFFF).to_bytes(2, "big") + b"\xef")

    def set_mode(self, mode: str) -> None:
        before, self.mode = self.mode, mode
        starting = self.due_us and not self.track
        if (before == "no_card") == (mode == "no_card") or mode == "missing" or starting:
            return
        self._reply(_CARD_OUT if mode == "no_card" else _CARD_IN, _SD_CARD)
        if self.track:
            self._obey(_STOP, 0, 0)

    def tick(self, now_us: int) -> None:
        if not self.due_us or now_us < self.due_us:
            return
        self.due_us = 0
        if self.track:
            self._report("end")
            track, self.track = self.track, 0
            if self.mode not in ("missing", "clone"):
                self._reply(_FINISHED, track)
                self._reply(_FINISHED, track)  # most modules say so twice
        elif self.mode not in ("missing", "no_card", "clone"):
            self._reply(_ONLINE, _SD_CARD)

    def receive(self, data: bytes, now_us: int) -> None:
        if self.mode == "missing" or (self.due_us and not self.track):
            return
        self._received += data
        while len(self._received) >= 8:
            frame = self._received
            size = 8 if frame[7] == 0xEF else 10
            if not frame.startswith(b"\x7e\xff\x06"):
                self._received = frame[1:]
                continue
            if len(frame) < size:
                return
            self._received = frame[size:]
            if size == 10 and self.mode == "no_checksum":
                continue
            if size == 10 and (sum(frame[1:7]) + (frame[7] << 8 | frame[8])) & 0xFFFF:
                self._reply(_ERROR, _BAD_CHECKSUM)
                continue
            if frame[4] and self.mode != "no_ack":
                self._reply(_ACK)
            self._obey(frame[3], frame[5] << 8 | frame[6], now_us)

    def _obey(self, command: int, value: int, now_us: int) -> None:
        if command == _SET_VOLUME:
            self.volume = min(value, 30)
            self._report("volume")
        elif command == _PLAY_MP3:
            if self.mode == "no_card" or value in self.missing_tracks or not 1 <= value <= 9999:
                self._reply(_ERROR, _BUSY if self.mode == "no_card" else _NOT_FOUND)
                return
            self.track, self.due_us = value, now_us + int(self.track_s * 1e6)
            self._report("play")
        elif command in (_STOP, _PAUSE, _RESET):
            if self.track:
                self._report("stop")
            self.track = 0
            self.due_us = now_us + self._start_us if command == _RESET else 0
        elif command == _STATUS:
            at_rest = 2 if self.mode == "clone" else _SD_CARD << 8
            self._reply(_STATUS, _SD_CARD << 8 | 1 if self.track else at_rest)
        elif command == _COUNT:
            self._obey(_STOP, 0, now_us)
            if self.mode != "no_card":
                self._counted = _FILES
            self._reply(_COUNT if self._counted else _ERROR, self._counted or _BUSY)
        elif command == _VOLUME:
            self._reply(_VOLUME, self.volume)
        elif command == _ONLINE:
            self._reply(_ONLINE, 0 if self.mode == "no_card" else _SD_CARD)

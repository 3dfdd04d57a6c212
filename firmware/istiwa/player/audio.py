"""Recitation, tarhim and adzan from the audio module, and the amplifier's relay around them."""

from istiwa import const
from istiwa.hisab.civil import weekday

if False:  # types only
    from istiwa.hardware.board import Board
    from istiwa.planner.phases import Phase
    from istiwa.settings import Settings

_HUSH_BEFORE_ADZAN_S = const(3)  # however long the track
_LONGEST_ADZAN_S = const(480)  # some modules never say that a track has ended
_TEST_S = const(10)


class Audio:
    """Its own waits count ticks, so setting the clock doesn't disturb them."""

    def __init__(self, board: "Board", settings: "Settings") -> None:
        assert board.player
        self._player = board.player
        self._relay = board.relay
        self._waiting_track = 0  # plays once the amplifier is ready
        self._is_adzan = False
        self._left_s = -1  # until the sound is cut; negative for never
        self._closed_s = -1  # since the relay closed; negative while it is open
        self._quiet_s = 0
        self._phase: Phase | None = None
        self.configure(settings)

    def configure(self, settings: "Settings") -> None:
        before = self._phase and self._track(self._phase)
        self._settings = settings
        self._player.set_volume(settings["volume"])
        if self._phase and self._track(self._phase) != before:
            self.silence()
            self.enter(self._phase)

    def _track(self, phase: "Phase | None") -> int:
        settings, track = self._settings, 0
        if phase and phase.name == "tartil":
            track = settings["tartil_tracks"][phase.prayer][weekday(phase.day)]
        elif phase and phase.name == "tarhim":
            track = settings["tarhim_track"]
        elif phase and phase.name == "adzan" and settings["adzan_audio"]:
            track = settings["subuh_adzan_track" if phase.prayer == "subuh" else "adzan_track"]
        return track

    def enter(self, phase: "Phase | None") -> None:
        self._phase = phase
        if self._is_adzan and (not phase or phase.name in ("iqomah", "idle")):
            return  # a recording longer than the adzan phase may finish
        self.silence()
        if phase and phase.name != "adzan":  # which sounds only when called
            self._waiting_track = self._track(phase)

    def call(self, phase: "Phase") -> None:
        self._waiting_track = self._track(phase)
        self._is_adzan = bool(self._waiting_track)
        self._left_s = _LONGEST_ADZAN_S

    def tick(self, now_s: int, phase: "Phase | None", following: "Phase | None") -> None:
        lead_s = self._settings["relay_lead_s"]
        sounding = self._waiting_track or self._player.playing
        if sounding:
            self._left_s -= 1
            if not self._left_s or (phase and phase.next_s - now_s <= _HUSH_BEFORE_ADZAN_S):
                self.silence()
        soon = phase and phase.end_s - now_s <= lead_s and self._track(following)
        self._drive_relay(bool(sounding or soon))
        if self._waiting_track and (self._is_adzan or not self._relay or self._closed_s >= lead_s):
            self._player.play(self._waiting_track)
            self._waiting_track = 0

    def _drive_relay(self, wanted: bool) -> None:
        if not self._relay or not (wanted or self._closed_s >= 0):
            return
        self._closed_s += 1
        self._quiet_s = 0 if wanted else self._quiet_s + 1
        if not self._closed_s:
            self._relay.on()
        elif self._quiet_s > self._settings["relay_hold_s"]:
            self._relay.off()
            self._closed_s = -1

    def test(self) -> None:
        self.silence()
        self._waiting_track = self._settings["tarhim_track"] or self._settings["adzan_track"]
        self._left_s = self._settings["relay_lead_s"] + _TEST_S

    def silence(self) -> None:
        self._waiting_track, self._is_adzan, self._left_s = 0, False, -1
        if self._player.playing:
            self._player.stop()

"""The cues' tracks from the audio module, and the amplifier's relay around them."""

from istiwa import const
from istiwa.store.plan import ADZAN_RUNS_ON, CALL, PLAYLIST, TRACK_FOLLOWS

if False:  # types only
    from typing import Any

_HUSH_BEFORE_ADZAN_S = const(3)  # however long the track
_LONGEST_ADZAN_S = const(480)  # some modules never say that a track has ended


class Audio:
    """Its own waits count ticks, so setting the clock doesn't disturb them."""

    def __init__(self, player: "Any", relay: "Any") -> None:
        self.player, self.relay = player, relay
        self.config: dict[str, Any] = {"relay_lead_s": 0}
        self._label: object = None
        self.track = 0  # plays once the amplifier is ready
        self.is_adzan = False
        # When a playlist wants its next track: 1 for at once, and negative once it has asked.
        self.wake_s = 0
        self.left_s = -1  # until the sound is cut; negative for never
        self._closed_s = -1  # since the relay closed; negative while it is open
        self._quiet_s = 0

    def configure(self, config: "dict[str, Any]") -> None:
        self.config = config
        if not self.is_adzan:
            self.player.set_volume(config["volume"])

    def enter(self, cue: "Any") -> None:
        label = cue and (cue.phase, cue.call, cue.track)
        if cue and cue.track:
            config = self.config
            self.player.set_volume(config["prayer_volume"].get(cue.prayer, config["volume"]))
        if label == self._label or (self.is_adzan and (not cue or cue.flags & ADZAN_RUNS_ON)):
            return
        self._label = label
        self.silence()
        if cue and cue.flags & PLAYLIST:
            self.wake_s = 1
        elif cue and not cue.flags & CALL:  # which sounds only when called
            self.track = cue.track

    def call(self, cue: "Any") -> None:
        self.track = cue.track
        self.is_adzan = bool(cue.track)
        self.left_s = _LONGEST_ADZAN_S

    def tick(self, now_s: int, cue: "Any") -> bool:
        """True to ask for a playlist's next track."""
        sounding = self.track or self.player.playing
        lead_s = self.config["relay_lead_s"]
        if sounding:
            self.left_s -= 1
            if not self.left_s or (cue and cue.next_s - now_s <= _HUSH_BEFORE_ADZAN_S):
                self.silence()
        wanted = sounding or (cue and cue.flags & TRACK_FOLLOWS and cue.until_s - now_s <= lead_s)
        wanted = wanted or (self.wake_s and self.wake_s <= now_s + lead_s)
        if self.relay and (wanted or self._closed_s >= 0):
            self._closed_s += 1
            self._quiet_s = 0 if wanted else self._quiet_s + 1
            if not self._closed_s:
                self.relay.on()
            elif self._quiet_s > self.config["relay_hold_s"]:
                self.relay.off()
                self._closed_s = -1
        if self.track and (self.is_adzan or not self.relay or self._closed_s >= lead_s):
            self.player.play(self.track)
            self.track = 0
        if due := not sounding and 0 < self.wake_s <= now_s:
            self.wake_s = -self.wake_s
        return due

    def silence(self) -> None:
        self.track, self.is_adzan, self.left_s, self.wake_s = 0, False, -1, 0
        if self.player.playing:
            self.player.stop()

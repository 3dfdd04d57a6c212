"""A player on CPython with an audio module, a buzzer and a relay that note what they hear."""

from types import SimpleNamespace

from istiwa.player.audio import Audio
from support.mosque import jakarta, local_time, utc_s
from support.planning import Playing


class Hall(Playing):
    """In Jakarta, by default on a Thursday. `track_s` is a length, or one for each track."""

    def __init__(self, track_s=9999, date="2023-08-17", **changes):
        self.heard, self.track_s, self.ends_s, self.now_s, self.date = [], track_s, 0, 0, date
        self.volumes = []
        relay = SimpleNamespace(on=lambda: self.note("closed"), off=lambda: self.note("open"))
        super().__init__(jakarta(**changes), audio=Audio(self, relay))

    def boot(self):
        super().boot(buzzer=self._beeps("beeps"))
        self.player.relay = self._beeps("rings")

    def _beeps(self, name):
        def start(count, length_ms):
            return self.note(f"{name} {count}x{length_ms}") if count else None

        idle = dict.fromkeys(("configure", "enter", "call", "tick", "silence"), lambda *_: None)
        return SimpleNamespace(start=start, **idle)

    def note(self, what):
        self.heard.append(f"{local_time(self.now_s)} {what}")

    @property
    def playing(self):
        return self.now_s < self.ends_s

    def play(self, track):
        length_s = self.track_s[track] if isinstance(self.track_s, dict) else self.track_s
        self.ends_s = self.now_s + length_s
        self.volumes.append(self.volume)
        self.note(f"play {track}")

    def stop(self):
        self.ends_s = 0
        self.note("stop")

    def set_volume(self, volume):
        self.volume = volume

    def run(self, start, end):
        self.at(*range(utc_s(f"{self.date} {start}"), utc_s(f"{self.date} {end}")))
        assert self.log.pending == []
        return self.heard

    def sounds(self, start, end):
        """What begins or is stopped between those times, without the amplifier's relay."""
        self.heard.clear()
        return [line for line in self.run(start, end) if line[9:] not in ("closed", "open")]

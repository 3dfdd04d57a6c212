"""Once a second: from the time to the phase, and from the phase to the view and the sound."""

from istiwa import const
from istiwa.planner.calls import called_s, forget_wrong_date, is_due
from istiwa.planner.days import Days
from istiwa.planner.phases import phase_at, progress

if False:  # types only
    from istiwa.display.view import View
    from istiwa.planner.phases import Phase
    from istiwa.player.audio import Audio
    from istiwa.player.beeps import Beeps
    from istiwa.settings import Settings
    from istiwa.store.files import State
    from istiwa.store.log import Log
    from istiwa.timekeeping.clock import Clock

# A sync that sets the clock back a little must not re-enter a phase, and cut the adzan short.
_STEP_BACK_S = const(60)
# At boot the time is good to half a second, and a call must not be a whole second late.
_BOOT_GRACE_MS = const(400)


class Conductor:
    def __init__(
        self,
        clock: "Clock",
        view: "View",
        sounds: "list[Beeps | Audio]",
        state: "State",
        log: "Log",
    ) -> None:
        self._clock, self._view, self._sounds = clock, view, sounds
        self._state, self._log = state, log
        self._phase: Phase | None = None
        self._following: Phase | None = None
        self._old_days: Days | None = None  # from before a save, while they may be needed
        self._keeping_old = False
        self._last_s = 0  # 0 until a tick has had trusted time
        self._reached_s = 0  # the furthest that the clock has been since the last call
        self._muted = False
        self._planned_s = self._replan_s = self._offset_s = self._target_s = 0
        self.brightness = 0
        self.ticks = 0

    def configure(self, settings: "Settings") -> None:
        days = Days(settings)
        old = (self._old_days or self._days) if self._phase else None
        for key in ("latitude", "longitude", "zone_rule"):
            if old and old.settings[key] != settings[key]:
                old = None  # another place's times must not go on
        self._keeping_old &= bool(old)
        self._old_days = old
        self._days: Days = days
        self._view.placed = self._days.placed
        self._following = None
        self._replan_s = 0
        self.brightness = settings["brightness_day"]

    def tick(self) -> None:
        view, clock = self._view, self._clock
        view.trusted, view.doubtful = clock.trusted, clock.doubtful
        now_s = 0
        if view.trusted:
            now_s = clock.now_s()
            if not self._planned_s - _STEP_BACK_S <= now_s < self._replan_s:
                self._plan(now_s)
            elif now_s == self._last_s:
                return
            local_s = now_s + self._offset_s
            view.day, view.second = local_s // 86400, local_s % 86400
        elif self._last_s:
            self._replan_s = 0
            self._enter(None)
        self._last_s = now_s
        self._reached_s = max(self._reached_s, now_s)
        phase = self._phase
        if phase:
            view.remaining_s = self._target_s - now_s
            view.next_in_s = phase.next_s - now_s
            if phase.end_s - now_s <= 60 and not self._following:  # the relay looks ahead
                self._following = phase_at(self._old_days or self._days, phase.end_s)
        self.ticks = self.ticks + 1 & 0xFFFF
        for sound in self._sounds:
            try:
                sound.tick(now_s, None if self._muted else phase, self._following)
            except Exception as error:
                self._log.failed("sound", error)

    def _plan(self, now_s: int) -> None:
        """All that changes only on the minute, or where a phase ends."""
        self._offset_s = self._days.zone.offset_s(now_s)
        replan_s = now_s // 60 * 60 + 60
        if self._view.placed:
            phase = phase_at(self._days_to_follow(now_s), now_s)
            sounded = self._state.values.setdefault("sounded", {})
            if forget_wrong_date(sounded, self._reached_s, now_s):
                self._reached_s = now_s
            # A clock that is set back shows a prayer's steps again, but people may be praying.
            at_s = called_s(sounded, phase)
            heard_until_s = at_s and max(at_s, self._reached_s)
            self._muted = now_s < heard_until_s
            self._enter(phase)
            since_s = self._last_s or now_s - (self._clock.ms_into_second() < _BOOT_GRACE_MS)
            if is_due(sounded, phase, since_s, now_s):
                self._reached_s = now_s
                self._call(phase)
            self._show(phase, now_s)
            replan_s = min(replan_s, phase.end_s, heard_until_s if self._muted else replan_s)
        else:
            self._enter(None)
        self._planned_s, self._replan_s = now_s, replan_s

    def _days_to_follow(self, now_s: int) -> Days:
        """A save must neither take a prayer back to an earlier step nor skip an adzan.

        Where it would, the old times go on until they have come as far as the new ones.
        """
        old, new = self._old_days, self._days
        if old and not self._keeping_old:
            saved_s = self._last_s or now_s
            was, now = progress(old, saved_s), progress(new, saved_s)
            self._keeping_old = now < was or now[0] > was[0]
        if not (old and self._keeping_old):
            self._old_days = None
            return new
        if progress(old, now_s) == progress(new, now_s):
            self._old_days, self._keeping_old = None, False
        return old  # even then, as this may be the second of their call

    def _enter(self, phase: "Phase | None") -> None:
        view, before = self._view, self._phase
        self._phase, self._following = phase, None
        name, prayer = (phase.name, phase.prayer) if phase else ("idle", "")
        if not phase:
            view.minutes = view.hijri = None
            view.next_prayer = ""
        if (name, prayer, not phase) != (view.phase, view.prayer, not before):
            view.phase, view.prayer = name, prayer
            self._tell_sounds("enter", None if self._muted else phase)
            print("istiwa: phase", name, prayer)

    def _call(self, phase: "Phase") -> None:
        try:
            self._state.save()  # first, so that a power cut can't make it sound twice
        except Exception as error:
            self._log.failed("state", error)
        self._tell_sounds("call", phase)

    def _tell_sounds(self, what: str, phase: "Phase | None") -> None:
        for sound in self._sounds:
            try:
                getattr(sound, what)(phase)
            except Exception as error:  # a fault in the audio must not cost the buzzer its adzan
                self._log.failed("sound", error)

    def _show(self, phase: "Phase", now_s: int) -> None:
        view, days = self._view, self._days
        today = days.get((now_s + self._offset_s) // 86400)
        after_maghrib = now_s >= today.utc_s("maghrib")
        view.minutes = today.local_minutes
        view.estimated, view.jumat = today.estimated, today.jumat
        view.hijri = today.hijri_after_maghrib if after_maghrib else today.hijri
        view.ramadan = today.tarawih if after_maghrib else today.fasting
        view.next_prayer = phase.next_prayer
        before_adzan = phase.name in ("imsak", "iftar", "tartil", "tarhim")
        self._target_s = phase.next_s if before_adzan else phase.end_s
        by_day = today.utc_s("terbit") <= now_s and not after_maghrib
        self.brightness = days.settings["brightness_day" if by_day else "brightness_night"]

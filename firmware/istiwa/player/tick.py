"""Once a second: from the time to the plan's cue, and from the cue to the view and the sound."""

from istiwa import const
from istiwa.store.plan import CALL

if False:  # types only
    from typing import Any

    from istiwa.display.view import View
    from istiwa.timekeeping.keeper import Timekeeper

# A sync that sets the clock back a little must not re-enter a cue, and cut the adzan short.
_STEP_BACK_S = const(60)
_STALE_S = const(60)
# At boot the time is good to half a second, and a call must not be a whole second late.
_BOOT_GRACE_MS = const(400)
# A call up to this early has brought people to prayer. An earlier one was no call at all.
_EARLY_S = const(1200)


class Player:
    relay: "Any" = None  # as a Beeps, for bells
    wake_s = 0  # when sounding.py is to run; 0 for never

    def __init__(self, keeper: "Timekeeper", view: "View") -> None:
        self.keeper, self.view = keeper, view
        self.sounds: dict[str, Any] = {}
        self.cue: Any = None
        self.offset_s: int | None = None  # the zone's, as last known
        self.since_s = 0  # a call after this is still to be made; 0 until the time is trusted
        self.start_s = 0  # the first `since_s` after the boot
        self.lost = False  # it has a place and the time, but no cue
        self._label: object = None
        self._muted = False
        self._reached_s = 0  # the furthest that the clock has been since the last call

    def tick(self) -> None:
        view, clock, cue = self.view, self.keeper.clock, self.cue
        now_s = clock.now_s()
        if not clock.trusted:
            cue, self.since_s = None, 0
        elif not (
            cue and view.pages is cue.pages and cue.start_s - _STEP_BACK_S <= now_s < cue.until_s
        ):
            self.since_s = self.since_s or now_s - (clock.ms_into_second() < _BOOT_GRACE_MS)
            self.start_s = self.start_s or self.since_s
            cue = self._find(now_s)
        elif now_s == self.since_s:
            return
        quiet = self.keeper.state.values.get("quiet")  # as quiet.py stores it
        quiet = (
            quiet and cue and quiet[0] <= now_s < quiet[1] and not cue.flags & quiet[2] and quiet
        )
        if cue:
            self.offset_s, view.pages, view.brightness = cue.offset_s, cue.pages, cue.brightness
            view.remaining_s, view.next_in_s = cue.count_s - now_s, cue.next_s - now_s
            if quiet and any(cue.pages):
                view.pages = view.plan.head["pages"][2]
            view.until_s = cue.until_s - now_s
        else:
            view.pages = view.plan and view.plan.head["pages"][clock.trusted]
        view.times = cue and cue.times
        self.lost = not view.pages
        known = clock.trusted and self.offset_s is not None
        second = other_s = (now_s + (self.offset_s or 0)) % 86400
        view.local_s = second
        if cue and "clock" in view.plan.head:
            twelve, istiwa, day, values = view.plan.head["clock"]
            if values:  # as hisab/sundial.py gave them
                at, minute = divmod(now_s // 60 - day * 1440, 1440)
                at = values[at] + (values[at + 1] - values[at]) * minute // 1440
                other_s = (now_s + (at + 500) // 1000) % 86400
            if istiwa:
                second, other_s = other_s, second
            if twelve:
                second, other_s = (second - 3600) % 43200 + 3600, (other_s - 3600) % 43200 + 3600
        view.second, view.other_s = second if known else -1, other_s
        if clock.doubtful:
            view.live["doubtful"] = ()
        else:
            view.live.pop("doubtful", None)
        view.fresh = True
        if not self.lost:
            steady = cue and cue is self.cue and now_s == self.since_s + 1 and now_s != cue.call_s
            if self._muted or quiet or not steady:
                self._play(cue, now_s, quiet)
            self.since_s = now_s if cue else 0
        # The amplifier is to be ready for an adzan that breaks a quiet time.
        heard = not self._muted or (quiet and quiet[2] and cue.until_s == cue.next_s)
        self._tell("tick", now_s, cue if heard else None)

    def _find(self, now_s: int) -> "Any":
        try:
            return self.view.plan and self.view.plan.cue_at(now_s)
        except (OSError, ValueError):
            return None  # the plan knows that it is damaged

    def _play(self, cue: "Any", now_s: int, quiet: "Any") -> None:
        due = muted = False
        self._reached_s = max(self._reached_s, self.since_s)
        sounded = self._sounded(now_s) if cue else {}
        if quiet:
            muted = True
        elif cue and sounded.get(cue.call, (0, 0))[1] > cue.call_s - _EARLY_S:
            # A clock that is set back shows a prayer's steps again, but people may be praying.
            muted = now_s < max(cue.call_s, self._reached_s)
        elif cue and cue.flags & CALL:
            due = max(self.since_s, now_s - _STALE_S) < cue.call_s <= now_s
        if cue is not self.cue or muted != self._muted:
            self.cue, self._muted = cue, muted
            self._tell("enter", None if muted else cue)
            label = ("quiet", "") if quiet else cue and (cue.phase, cue.prayer)
            if label != self._label:
                self._label = label
                label = label or ("idle", "")
                self.view.phase = label[0]
                print("istiwa: phase", *label)
        if due:
            sounded[cue.call] = [(cue.call_s + cue.offset_s) // 86400, cue.call_s]
            self._reached_s = now_s
            try:
                self.keeper.state.save()  # first, so that a power cut can't make it sound twice
            except Exception as error:
                self.keeper.log.failed("state", error)
                if cue.call_s == self.start_s + 1:  # it may have begun, unnoted, before the boot
                    return
            self._tell("call", cue)

    def _sounded(self, now_s: int) -> "dict[str, list[int]]":
        """Each call's latest day and time, the time as the clock now knows that it was."""
        values = self.keeper.state.values
        sounded: dict[str, list[int]] = values.setdefault("sounded", {})
        stepped_s = self.keeper.record.get("stepped_s", 0)
        for entry in sounded.values():
            entry[1] += stepped_s - values.get("stepped_s", 0)
            if entry[1] > now_s + _EARLY_S:  # the time was set back while the clock was off
                sounded = values["sounded"] = {}
        values["stepped_s"] = stepped_s
        return sounded

    def _tell(self, name: str, *args: object) -> None:
        for sound in self.sounds.values():
            try:
                if getattr(sound, name)(*args):
                    self.wake_s = 1
            except Exception as error:  # a fault in the audio must not cost the buzzer its adzan
                self.keeper.log.failed("sound", error)

    def configure(self, config: "dict[str, Any]") -> None:
        self._tell("configure", config)

    def silence(self) -> None:
        self._tell("silence")
        if self.relay:
            self.relay.silence()

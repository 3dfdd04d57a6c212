"""Judges the adzans, their tracks and the bells. A call is taken from the buzzer's pin."""

from bisect import bisect_left, bisect_right
from itertools import pairwise

from istiwa_tools.sim.soak.mosque import BELLS
from istiwa_tools.sim.soak.plan import DAY, HOUR, worst_ppm
from istiwa_tools.sim.soak.record import SAMPLED_S, Checks, during

_PATTERN_GAP_S = 1  # a longer silence parts one call from the next
_BEEPING_PHASES = ("iqomah", "imsak")
_BELL_PHASES = ("idle", "sleep", "takbiran", "iftar", "tartil", "tarhim")
_PHASES_UNDER_AN_ADZAN = ("iqomah", "idle", "sleep", "iftar")  # no prayer, and no track
_SHORTEST_ADZAN_S = 180  # of the phase, which the soak leaves at its default
_FIXED_BELLS = [bell["text"] for bell in BELLS if "base" not in bell]
_ADZAN_TRACKS = (1, 2)
_RECOVERY_S = 3 * HOUR  # free of faults, after which the clock must trust its time again
_REJOIN_S = 180  # from the return of the Wi-Fi to a sync


class SoundChecks(Checks):
    def run(self) -> None:
        self._fast = self._of_kind("fast_rtc")
        self._check_adzans()
        self._check_audio()
        self._check_bells()

    def _calls_s(self) -> list[float]:
        """When each pattern of beeps began, leaving out those for iqomah, imsak and bells."""
        calls_s, phase, quiet_since_s = [], "", -1e9
        for event in self._record.events:
            time_s = self._record.time_s(event)
            if event.name == "boot":
                phase, quiet_since_s = "", -1e9
            elif event.name == "phase":
                phase = event["phase"]
            elif event.name == "buzzer_off" or event.matches("log", {"kind": "bell"}):
                quiet_since_s = time_s
            elif event.name == "buzzer" and phase not in _BEEPING_PHASES:
                if time_s - quiet_since_s > _PATTERN_GAP_S:
                    calls_s.append(time_s)
        return calls_s

    def _honest_answers_s(self) -> list[float]:
        faults = self._of_kind("server")
        asked_s = [self._record.time_s(e) for e in self._record.events if e.name == "ntp"]
        return [0.0] + [time_s for time_s in asked_s if not during(faults, time_s)]

    def _unpowered_s(self) -> list[tuple[float, float]]:
        power = [e for e in self._record.events if e.name in ("power_off", "boot")]
        return [
            (self._record.time_s(off), self._record.time_s(on))
            for off, on in pairwise(power)
            if off.name == "power_off"
        ]

    def _has_cause_for_doubt(self, time_s: float) -> bool:
        """Whether the RTC has been at fault, and the clock has had no peace since to recover."""
        doubt, last_end_s = False, 0.0
        for fault in self._faults:
            if fault.start_s > time_s + SAMPLED_S:
                break
            doubt &= fault.start_s - last_end_s < _RECOVERY_S
            doubt |= fault.kind == "bus" or "rtc_battery" in fault.conditions
            last_end_s = max(last_end_s, fault.end_s)
        return doubt and time_s - last_end_s < _RECOVERY_S

    def _is_misled(self, time_s: float) -> bool:
        """Whether the RTC is fast, and nothing has yet been able to tell the clock so."""
        return any(
            fault.start_s <= time_s < fault.end_s + (1 if fault.detail["by_hand"] else _REJOIN_S)
            for fault in self._fast
        )

    def _check_adzans(self) -> None:
        record, verdict = self._record, self.verdict
        honest_s, unpowered_s = self._honest_answers_s(), self._unpowered_s()
        heard: dict[float, list[float]] = {due_s: [] for due_s, _ in record.adzans}
        dues_s = sorted(heard)
        for call_s in self._calls_s():
            if not self._is_misled(call_s):
                at = bisect_left(dues_s, call_s)
                near_s = dues_s[max(0, at - 1) : at + 1]
                heard[min(near_s, key=lambda due_s: abs(due_s - call_s))].append(call_s)
        for due_s, prayer in record.adzans:
            alone_s = due_s - honest_s[bisect_right(honest_s, due_s - 60) - 1]
            allowed_s = 1 + worst_ppm(record.plan.rtc_ppm) * alone_s / 1e6
            for call_s in heard[due_s]:
                error_s = call_s - due_s
                verdict.worst_error_s = max(verdict.worst_error_s, abs(error_s))
                if abs(error_s) > allowed_s:
                    text = f"{prayer} sounded {error_s:+.2f} s off; {allowed_s:.2f} s is allowed"
                    self._find("wrong", call_s, text)
            if len(heard[due_s]) > 1:
                self._find("doubled", due_s, f"{prayer} sounded {len(heard[due_s])} times")
            if heard[due_s]:
                verdict.adzans["sounded"] += 1
            elif self._is_misled(due_s):
                verdict.adzans["misled"] += 1
            elif any(off - allowed_s < due_s < on + allowed_s for off, on in unpowered_s):
                verdict.adzans["unpowered"] += 1
            elif record.trusted[due_s]:
                self._find("missed", due_s, f"{prayer} did not sound")
            elif self._has_cause_for_doubt(due_s):
                verdict.adzans["untrusted"] += 1
            else:
                self._find("missed", due_s, f"{prayer}: the time was distrusted without cause")

    def _check_audio(self) -> None:
        """An adzan's track plays to its end, but for a power cut or a phase that needs quiet."""
        record = self._record
        due_s = {round(time_s / 60) for time_s, _ in record.adzans}
        cuts_s = [off_s for off_s, _ in self._unpowered_s()]
        phases = [event for event in record.events if event.name == "phase"]
        cuts_s += [
            record.time_s(later)
            for adzan, later in pairwise(phases)
            if adzan["phase"] == "adzan"
            and later["phase"] not in _PHASES_UNDER_AN_ADZAN
            and (later.time - adzan.time).total_seconds() > _SHORTEST_ADZAN_S - 1
        ]
        played = [e for e in record.events if e.name == "audio" and e["action"] != "volume"]
        for began, ended in pairwise(played):
            began_s, ended_s = record.time_s(began), record.time_s(ended)
            is_adzan = began["action"] == "play" and began["track"] in _ADZAN_TRACKS
            is_adzan &= round(began_s / 60) in due_s
            if is_adzan and ended["action"] != "end" and not self._is_misled(began_s):
                if not any(abs(off_s - ended_s) < 1 for off_s in cuts_s):
                    self._find("cut", ended_s, f"the adzan ended after {ended_s - began_s:.0f} s")

    def _check_bells(self) -> None:
        phase, rung_s, saves = "", dict[str, float](), self._of_kind("save")
        for event in self._record.events:
            time_s = self._record.time_s(event)
            if event.name == "phase":
                phase = event["phase"]
            elif event.matches("log", {"kind": "bell"}):
                self.verdict.bells += 1
                if phase not in _BELL_PHASES:
                    self._find("bell", time_s, f"{event['text']} rang during {phase}")
                last_s = rung_s.get(event["text"], -DAY)
                # One that a save has put later, by a minute at least, is due again.
                moved = event["text"] not in _FIXED_BELLS and round((time_s - last_s) / 60)
                moved = moved and any(save.meets(last_s, time_s) for save in saves)
                if time_s - last_s < DAY / 2 and not moved:
                    self._find("bell", time_s, f"{event['text']} rang twice")
                rung_s[event["text"]] = time_s

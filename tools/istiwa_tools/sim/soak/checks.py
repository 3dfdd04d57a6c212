"""Judges a finished soak. What sounded is taken from the buzzer's pin, in true time."""

import json
from bisect import bisect_left, bisect_right
from collections import Counter
from dataclasses import dataclass, field
from datetime import datetime, timedelta
from itertools import pairwise, zip_longest
from statistics import median
from typing import Any

from istiwa import VERSION
from istiwa_tools.sim.records import Event
from istiwa_tools.sim.soak.mosque import BELLS
from istiwa_tools.sim.soak.plan import DAY, HOUR, Fault, Plan, worst_ppm
from istiwa_tools.sim.soak.wear import RATED_ERASES, Wear

MOST_WRITES_A_DAY = 10
SAMPLED_S = 6  # trust is sampled this long before and after each adzan
_PATTERN_GAP_S = 1  # a longer silence parts one call from the next
_BEEPING_PHASES = ("iqomah", "imsak")
_BELL_PHASES = ("idle", "sleep", "takbiran", "iftar", "tartil", "tarhim")
_PHASES_UNDER_AN_ADZAN = ("iqomah", "idle", "sleep", "iftar")  # no prayer, and no track
_SHORTEST_ADZAN_S = 180  # of the phase, which the soak leaves at its default
_FIXED_BELLS = [bell["text"] for bell in BELLS if "base" not in bell]
_ADZAN_TRACKS = (1, 2)
_UP = {"kind": "up"}
_NO_ROOM = ("update_flash", "update_written")
_SPARE_ERASED = "flash full: erased the spare release"
_ENDS_OF_A_SAVE = ("saved", "unsaved", "power_off", "boot")
_LONGEST_SAVE_S = 60
_RECOVERY_S = 3 * HOUR  # free of faults, after which the clock must trust its time again
_REJOIN_S = 180  # from the return of the Wi-Fi to a sync
_LIFE_DAYS = 3650
_FEWEST_WEAR_DAYS = 30  # in fewer, littlefs has yet to move its busiest blocks
_FEWEST_DAYS_A_HALF = 5  # with fewer, one odd sample would hide a leak
_HEAP_SLACK_BYTES = 1024  # a log entry or a socket more, at the moment of sampling


@dataclass
class Record:
    """All that was seen. Times are seconds from the start."""

    start: datetime
    days: int
    plan: Plan
    adzans: list[tuple[float, str]]
    events: list[Event] = field(default_factory=list)
    trusted: dict[float, bool] = field(default_factory=dict)  # by adzan: on both sides of it
    heap: list[tuple[int, int]] = field(default_factory=list)  # daily: the boot's number, bytes
    slots: dict[float, str] = field(default_factory=dict)  # istiwa-slot, by each update's end
    settings: dict[int, bytes] = field(default_factory=dict)  # the file, by the events till then
    wear: dict[str, Wear] = field(default_factory=dict)  # by port

    def time_s(self, event: Event) -> float:
        return (event.time - self.start).total_seconds()


@dataclass
class Verdict:
    findings: list[tuple[str, str]] = field(default_factory=list)  # kind, and what happened
    adzans: Counter[str] = field(default_factory=Counter)  # sounded, unpowered, untrusted, misled
    updates: Counter[str] = field(default_factory=Counter)  # by outcome
    bells: int = 0
    worst_error_s: float = 0.0
    normal_days: int = 0
    most_normal_writes: int = 0
    most_writes: int = 0
    heap_days: int = 0
    heap_growth_bytes: int = 0


def _daily_rise(sizes: list[int]) -> float:
    lag = max(1, len(sizes) // 4)
    return median(later - earlier for earlier, later in zip(sizes, sizes[lag:], strict=False)) / lag


def _settings_in(text: str | bytes) -> dict[str, Any]:
    """The board writes a coordinate with more digits than it was given."""
    settings: dict[str, Any] = json.loads(text, parse_float=lambda it: round(float(it), 6))
    settings.pop("crc", None)
    return settings


def _during(faults: list[Fault], time_s: float) -> Fault | None:
    """`faults` are in order, and don't overlap."""
    at = bisect_right(faults, time_s, key=lambda fault: fault.start_s)
    return faults[at - 1] if at and time_s <= faults[at - 1].end_s else None


class Judge:
    def __init__(self, record: Record) -> None:
        self._record = record
        self.verdict = Verdict()
        self._faults = sorted(record.plan.faults, key=lambda fault: fault.start_s)
        self._fast, self._updates = self._of_kind("fast_rtc"), self._of_kind("update")
        self._check_adzans()
        self._check_audio()
        self._check_bells()
        self._check_running()
        self._check_updates()
        self._check_settings()
        self._check_saves_end()
        self._check_flash()
        self._check_wear()
        self._check_heap()

    def _of_kind(self, kind: str) -> list[Fault]:
        return [fault for fault in self._faults if fault.kind == kind]

    def _find(self, kind: str, time_s: float, text: str) -> None:
        when = (self._record.start + timedelta(seconds=time_s)).isoformat(" ", "seconds")
        during = [
            str(fault.detail or fault.conditions or fault.kind)
            for fault in self._record.plan.faults
            if fault.start_s - SAMPLED_S < time_s < fault.end_s + HOUR
        ]
        context = f" (faults: {', '.join(during)})" if during else ""
        self.verdict.findings.append((kind, f"{when}: {text}{context}"))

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
        return [0.0] + [time_s for time_s in asked_s if not _during(faults, time_s)]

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

    def _upset_s(self, update: Fault) -> tuple[float, float]:
        """When an update may reset the board: once, or until a faulty release has given way."""
        record = self._record
        first = bisect_right(record.events, update.start_s, key=record.time_s)
        events = record.events[first : bisect_right(record.events, update.end_s, key=record.time_s)]
        resets_s = [record.time_s(e) for e in events if e.matches("boot", {"cause": "reset"})]
        if not resets_s:
            return 0, -1
        restored_s = [
            record.time_s(event)
            for event in events
            if event.matches("log", _UP) and event["text"] != update.detail["version"]
        ]
        return resets_s[0], min(restored_s or [update.end_s]) if update.detail[
            "fault"
        ] else resets_s[0]

    def _check_running(self) -> None:
        upsets_s = [self._upset_s(update) for update in self._updates]
        for event in self._record.events:
            if event.name not in ("exit", "boot", "console"):
                continue
            time_s = self._record.time_s(event)
            if any(start_s <= time_s <= end_s for start_s, end_s in upsets_s):
                continue
            if event.name == "exit" or (event.name == "boot" and event["cause"] != "power"):
                self._find("crash", time_s, event.to_json())
            elif event.name == "console" and not event["text"].startswith(("Traceback", " ")):
                self._find("crash", time_s, event["text"])

    def _spares_erased_s(self) -> list[float]:
        """A spare release gives way to the mosque's data, but only on a flash that is full."""
        logged = [event for event in self._record.events if event.name == "log"]
        erased_s = [self._record.time_s(e) for e in logged if e["text"].startswith(_SPARE_ERASED)]
        for time_s in erased_s:
            if not _during(self._of_kind("flash"), time_s):
                self._find("update", time_s, "the spare release was erased with room to spare")
        return erased_s

    def _check_updates(self) -> None:
        record = self._record
        starts = [(record.time_s(e), e["text"]) for e in record.events if e.matches("log", _UP)]
        replies = [event for event in record.events if event.name == "reply"]
        erased_s, changed_s = self._spares_erased_s(), 0.0
        running = other = VERSION
        for update in self._updates:
            way, version = update.detail["way"], update.detail["version"]
            heard = [event for event in replies if _during([update], record.time_s(event))]
            taken = any(e["status"] == 200 and e["route"] != "update/check" for e in heard)
            ran = [text for time_s, text in starts if time_s <= update.end_s][-1]
            slot = record.slots[update.end_s]
            if way == "back" and any(changed_s < at_s < update.start_s for at_s in erased_s):
                right = ran == running and any("update_no_other" in e["text"] for e in heard)
                outcome = "with no spare to go back to"
            elif not taken:
                no_room = any(code in e["text"] for e in heard for code in _NO_ROOM)
                right = way == "cut" or (way == "full" and no_room and ran == running)
                right &= ran in (running, version)  # the cut may have taken only the reply
                outcome = "cut short" if way == "cut" else "refused"
            elif way == "faulty":
                right, outcome = ran == running and slot.endswith("!"), "went back"
            elif way == "back":
                right, outcome = ran == other, "taken back by hand"
            else:
                right, outcome = ran == version, "installed"
            self.verdict.updates[outcome] += 1
            if not right or slot[1:].isdigit():
                said = [event["text"] for event in heard]
                text = f"after {running}, {ran} runs, in slot {slot}; the clock replied {said}"
                self._find("update", update.end_s, text)
            if ran != running:
                running, other, changed_s = ran, running, update.start_s

    def _check_settings(self) -> None:
        """The flash has every change that was answered, and no other but one that was cut off."""
        record, full = self._record, self._of_kind("flash")
        first = _settings_in(record.settings[min(record.settings)])
        allowed, before, changes = [first], [first], {}
        for count, event in enumerate(record.events, 1):
            if event.name == "saving":
                before, changes = allowed, _settings_in(json.dumps(event["changes"]))
                allowed = before + [settings | changes for settings in before]
            elif event.name == "saved":
                allowed = [settings | changes for settings in before]
            elif event.name == "unsaved":
                allowed = before
                if not _during(full, record.time_s(event)):
                    self._find("lost", record.time_s(event), "a save was refused")
            if count in record.settings:
                stored = _settings_in(record.settings[count])
                if stored not in allowed:
                    keys = [key for key, value in allowed[-1].items() if stored.get(key) != value]
                    self._find("lost", record.time_s(event), f"the flash has other {keys}")
                    allowed = [stored]

    def _check_saves_end(self) -> None:
        record = self._record
        steps = [e for e in record.events if e.name in ("saving", *_ENDS_OF_A_SAVE)]
        for begun, ended in zip_longest(steps, steps[1:]):
            ended_s = record.time_s(ended) if ended else record.days * DAY
            if begun.name == "saving" and ended_s - record.time_s(begun) > _LONGEST_SAVE_S:
                self._find("lost", record.time_s(begun), "a save was never answered")

    def _check_wear(self) -> None:
        days = self._record.days
        for port, wear in self._record.wear.items():
            if wear.error:
                self._find("wear", days * DAY, f"{port}: {wear.error}")
            most = max(wear.erases.values())
            if most * _LIFE_DAYS / max(days, _FEWEST_WEAR_DAYS) > RATED_ERASES:
                self._find("wear", days * DAY, f"{port}: a block was erased {most} times")

    def _check_flash(self) -> None:
        record, verdict = self._record, self.verdict
        writes = Counter(int(record.time_s(e) // DAY) for e in record.events if e.name == "flash")
        verdict.most_writes = max(writes.values(), default=0)
        for day in range(1, record.days):  # the first has the first boot and the first sync
            # The log holds a fault's entries back for up to half a day.
            start_s, end_s = (day - 0.5) * DAY, (day + 1) * DAY
            if any(fault.meets(start_s, end_s) for fault in record.plan.faults):
                continue
            verdict.normal_days += 1
            verdict.most_normal_writes = max(verdict.most_normal_writes, writes[day])
            if writes[day] > MOST_WRITES_A_DAY:
                self._find("flash", day * DAY, f"{writes[day]} flash writes on a normal day")

    def _check_heap(self) -> None:
        record, verdict = self._record, self.verdict
        longest_boot = Counter(boot for boot, _ in record.heap).most_common(1)[0][0]
        sizes = [size for boot, size in record.heap if boot == longest_boot]
        verdict.heap_days = len(sizes)
        if len(sizes) < 3:
            return
        # A job's first run leaves its names behind, a step. A leak is a slope in both halves.
        half = len(sizes) // 2
        parts = (sizes[: half + 1], sizes[half:]) if half >= _FEWEST_DAYS_A_HALF else (sizes,)
        rise = min(map(_daily_rise, parts))
        verdict.heap_growth_bytes = round(rise * (len(sizes) - 1))
        if verdict.heap_growth_bytes > _HEAP_SLACK_BYTES:
            text = (
                f"the heap grew by {verdict.heap_growth_bytes} bytes in {len(sizes)} days: {sizes}"
            )
            self._find("heap", record.days * DAY, text)

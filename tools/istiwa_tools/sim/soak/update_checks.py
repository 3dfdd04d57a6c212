"""Judges how each update ended, and the crashes and resets that none explains."""

from bisect import bisect_right

from istiwa import VERSION
from istiwa_tools.sim.soak.plan import Fault
from istiwa_tools.sim.soak.record import Checks, during

_UP = {"kind": "up"}
_NO_ROOM = ("update_flash", "update_written")
_SPARE_ERASED = "flash full: erased the spare release"


class UpdateChecks(Checks):
    def run(self) -> None:
        self._updates = self._of_kind("update")
        self._check_running()
        self._check_updates()

    def _upset_s(self, update: Fault) -> tuple[float, float]:
        """When an update may reset the board: once, or until a faulty release has given way."""
        record = self._record
        first = bisect_right(record.events, update.start_s, key=record.time_s)
        events = record.events[first : bisect_right(record.events, update.end_s, key=record.time_s)]
        resets_s = [record.time_s(e) for e in events if e.matches("boot", {"cause": "reset"})]
        if not resets_s:
            return 0, -1
        if not update.detail["fault"]:
            return resets_s[0], resets_s[0]
        restored_s = [
            record.time_s(event)
            for event in events
            if event.matches("log", _UP) and event["text"] != update.detail["version"]
        ]
        return resets_s[0], min(restored_s, default=update.end_s)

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
            if not during(self._of_kind("flash"), time_s):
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
            heard = [event for event in replies if during([update], record.time_s(event))]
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

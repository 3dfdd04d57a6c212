"""Writes each round of pages into the plan, once, and tells a cue which records are its own."""

from istiwa import const
from istiwa.hisab.civil import weekday
from istiwa.planner import idle, phases, scenes
from istiwa.planner.days import iso_date
from istiwa.planner.words import Words, page, turns

if False:  # types only
    from collections.abc import Callable, Generator
    from typing import Any

    from istiwa.planner.days import Day

# Announcements wait for the next round after this many characters, so the times come round again.
_CHARACTERS_A_ROUND = const(200)


class Pages:
    def __init__(
        self, days: "Any", words: bytes, messages: "list[Any]", write: "Callable[[bytes], int]"
    ) -> None:
        """`messages` is from messages.py. `write` stores a record and gives its address."""
        self._days, self._word, self._messages, self._write = days, Words(words), messages, write
        self._scenes: dict[object, int] = {}
        self._day: object = None
        self._shown: object = None
        self._setup = turns([self._add(scenes.setup(self._word))], "setup")
        self._notices = turns([self._add(scenes.notices(self._word))])

    def _add(self, text: str) -> int:
        return self._write(text.encode()) if text else 0

    def alert(self, name: str) -> list[int]:
        return [self._add(self._setup + scenes.alert(self._word, name))]

    def _once(self, key: object, text: "Callable[[], str]") -> int:
        if key not in self._scenes:
            self._scenes[key] = self._add(text())
        return self._scenes[key]

    def steps(
        self, phase: str, prayer: str, day: "Day", evening: bool
    ) -> "Generator[None, None, tuple[int, int, int]]":
        """Three records, of which any may be 0."""
        word, fasting = self._word, day.fasting and prayer == "maghrib"
        scene = self._once(
            f"{phase} {prayer} {fasting}", lambda: scenes.scene(word, phase, prayer, fasting)
        )
        # Set-up details give way to the adzan and the prayer.
        if phase in (phases.ADZAN, phases.SHAF, phases.KHUTBAH, phases.PRAYER):
            return scene, 0, 0
        if self._day != (day.day, evening):
            self._day = day.day, evening
            text = turns([self._once(phases.IDLE, self._first_pages)])
            for lines in idle.PAGES:
                yield
                text += lines(word, self._days, day, evening)
            self._today = self._add(text)
            yield
            self._choose_messages(day.day)
        if phase == phases.IDLE:
            return self._today, scene, self._all
        waiting = scene and phase != phases.IMSAK
        return self._once("setup", lambda: self._setup), scene, waiting and self._one

    def _first_pages(self) -> str:
        word = self._word
        text = self._setup + page("clock", 3, name="setup") + page("end", 0, name="setup")
        text += page("clock", 10) + page("call", 4, word("check"), word("clock"), "doubtful")
        return text + self._notices

    def _choose_messages(self, day: int) -> None:
        today = iso_date(day)
        shown = [
            entry
            for entry in self._messages[1:]
            if (entry[2] or today) <= today <= (entry[3] or today) and entry[4] >> weekday(day) & 1
        ]
        if shown == self._shown:
            return
        self._shown = shown
        rounds, characters = [], _CHARACTERS_A_ROUND
        for entry in shown:
            if characters >= _CHARACTERS_A_ROUND:
                rounds.append("")
                characters = 0
            rounds[-1] += turns(entry[:1])
            characters += entry[1]
        self._all = self._add(turns(self._messages[0]) + turns([self._add(t) for t in rounds]))
        self._one = self._add(turns([entry[0] for entry in shown]))

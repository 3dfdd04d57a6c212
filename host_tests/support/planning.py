"""The planner and the player on CPython, with a plan in RAM and a clock that the test sets."""

import json
from types import SimpleNamespace

from istiwa.display.view import View
from istiwa.planner import cues as cue_stage
from istiwa.planner import wording
from istiwa.player.tick import Player
from istiwa.settings.whole import at_once, finish
from istiwa.store.files import State
from istiwa.store.log import Log
from istiwa.store.plan import Plan
from istiwa.store.plan_draft import Draft
from istiwa_tools.build import fonts
from istiwa_tools.planning import almanac_of


def planned(settings, first_s, days=1, playing=None):
    draft, words, first = Draft(), fonts.words()[settings["language"]], first_s // 86400
    write, placed = draft.write, settings["latitude"] is not None
    head = {"day": 0, "days": (), "place": (settings["latitude"], settings["longitude"])}
    almanac = almanac_of(settings, range(first - 2, first + days + 2))
    wanted = range(first, first + days)
    fixed, daily = finish(wording.run(at_once, dict(settings), almanac, words, write, wanted, head))
    if placed:
        head |= finish(cue_stage.steps(settings, almanac, write, fixed, daily, wanted, playing))
    write(json.dumps(head))
    return Plan(draft.records)


def cues(plan, start_s, until_s):
    while start_s < until_s:
        cue = plan.cue_at(start_s)
        assert cue.start_s <= start_s < cue.until_s
        yield cue
        start_s = cue.until_s


class Playing:
    """Plans again as the app does: for new settings, and when the player is lost."""

    def __init__(self, settings, **sounds):
        self.settings, self.now_s = settings, 0
        self.clock = SimpleNamespace(trusted=True, doubtful=False, now_s=lambda: self.now_s)
        self.clock.ms_into_second = lambda: 0
        self.record, self._sounds = {"stepped_s": 0}, sounds
        self.boot()

    def boot(self, **other_sounds):
        self.view, self.log = View(), Log()
        keeper = SimpleNamespace(clock=self.clock, record=self.record, state=State(), log=self.log)
        self.player = Player(keeper, self.view)
        self.player.sounds = other_sounds | self._sounds
        self.player.configure(self.settings)

    def save(self, settings):
        self.settings, cue = settings, not self.player.lost and self.player.cue
        playing = cue and (cue, self.view.plan, self.now_s)
        self.view.plan, self.view.pages = planned(settings, self.now_s, 2, playing), None
        self.player.configure(settings)
        self.player.tick()

    def at(self, *instants_s):
        for self.now_s in instants_s:
            self.player.tick()
            if self.player.lost:
                self.save(self.settings)

    def step_to(self, instant_s):
        """As the timekeeper sets the clock, a second after the last tick."""
        self.record["stepped_s"] += instant_s - self.now_s - 1
        self.at(instant_s)

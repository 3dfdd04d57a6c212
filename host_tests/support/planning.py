"""The planner and the player on CPython, with a plan in RAM and a clock that the test sets."""

from types import SimpleNamespace

from istiwa.display.view import View
from istiwa.player import sounding
from istiwa.player.tick import Player
from istiwa.settings.whole import finish
from istiwa.store.files import State
from istiwa.store.log import Log
from istiwa_tools.planning import planned as planned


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
        self.player.wake_s = int(bool(self.player.wake_s or self.view.plan.head["bells"]))
        self.player.tick()

    def at(self, *instants_s):
        for self.now_s in instants_s:
            self.player.tick()
            if self.player.lost:
                self.save(self.settings)
            player = self.player
            if player.wake_s and player.cue and not 0 < player.wake_s - self.now_s <= 3600:
                player.wake_s = 0
                finish(sounding.steps(player))

    def step_to(self, instant_s):
        """As the timekeeper sets the clock, a second after the last tick."""
        self.record["stepped_s"] += instant_s - self.now_s - 1
        self.at(instant_s)

import json
from types import SimpleNamespace

import pytest
from hypothesis import given
from hypothesis import strategies as st

from istiwa.timekeeping.referee import judge

NOW_S = 850_000_000
HOUR_MS = 3_600_000


class Keeper:
    """A clock `wrong_ms` ahead of the truth, which stands still at NOW_S."""

    def __init__(self, wrong_ms=0, trusted=True, error_ms=100, good_s=NOW_S - 600):
        self.wrong_ms = wrong_ms
        self.clock = SimpleNamespace(trusted=trusted, now_ms=lambda: NOW_S * 1000 + self.wrong_ms)
        self.error_ms = lambda: error_ms
        self.record = {"good_s": good_s}

    def poll(self, sources=2, **lies_ms):
        samples = [(20, lie_ms - self.wrong_ms, name) for name, lie_ms in lies_ms.items()]
        chosen = judge(self, samples, len(samples) == sources)
        self.record = json.loads(json.dumps(self.record))  # the power may fail at any time
        if chosen:
            self.wrong_ms += chosen[1]
            self.clock.trusted = True
        return chosen and chosen[2]

    def polls_until_believed(self, **poll):
        return next((count for count in range(1, 100) if self.poll(**poll)), None)


def confirmed(**options):
    keeper = Keeper(**options)
    keeper.poll(a=0, b=0)
    return keeper


@pytest.mark.parametrize("trusted", [True, False])
@pytest.mark.parametrize("wrong_ms", [0, 30_000, -5 * HOUR_MS, 500_000 * HOUR_MS])
def test_two_sources_that_agree_overrule_anything(trusted, wrong_ms):
    keeper = confirmed(good_s=NOW_S + 10**9)
    keeper.wrong_ms, keeper.clock.trusted = wrong_ms, trusted
    assert keeper.poll(a=5, b=-5)
    assert abs(keeper.wrong_ms) == 5


def test_two_sources_may_agree_across_polls():
    keeper = confirmed()
    keeper.wrong_ms = HOUR_MS
    assert not keeper.poll(sources=1, gps=0)
    assert keeper.poll(a=0) == "a"


@pytest.mark.parametrize(
    ("keeper", "sources", "polls"),
    [
        (lambda: Keeper(), 2, 1),
        (lambda: Keeper(61_000), 1, 2),
        (lambda: Keeper(61_000), 2, 3),
        (lambda: Keeper(-(10**11), trusted=False), 1, 1),
        (lambda: Keeper(-(10**11), trusted=False), 2, 3),
        (lambda: Keeper(-(10**11), trusted=False, good_s=NOW_S + 10**8), 1, 2),
    ],
)
def test_how_long_a_lone_source_must_insist(keeper, sources, polls):
    assert keeper().polls_until_believed(sources=sources, a=0) == polls


def test_a_confirmed_clock_resists_a_lone_source_for_32_polls_but_not_for_ever():
    assert confirmed().polls_until_believed(a=30_000) == 33


def test_a_source_that_keeps_changing_its_story_is_never_believed():
    keeper = Keeper()
    assert not any(keeper.poll(sources=1, a=minutes * 60_000) for minutes in range(1, 50))


def test_with_one_server_a_clock_grows_firmer_with_each_poll():
    keeper = Keeper(trusted=False)
    for _ in range(10):
        keeper.poll(sources=1, a=0)
    assert keeper.polls_until_believed(sources=1, a=HOUR_MS) == 11


def test_an_unset_clock_stays_unset_while_its_sources_disagree():
    keeper = Keeper(trusted=False)
    assert keeper.polls_until_believed(a=30_000, b=0) is None
    assert keeper.polls_until_believed(a=30_000) == 9  # b's objection is not soon forgotten


def test_the_last_known_good_date_exposes_a_source_in_the_past():
    assert Keeper(trusted=False).poll(a=-HOUR_MS, b=0) == "b"


def test_after_months_offline_the_plausible_source_wins():
    keeper = confirmed(error_ms=8000)
    keeper.wrong_ms = 4000
    assert keeper.polls_until_believed(a=30_000, b=0) == 2
    assert keeper.wrong_ms == 0


LIES_MS = st.integers(1000, 10**12) | st.integers(-(10**11), -1000)
EPISODES = st.tuples(st.sampled_from("ab"), LIES_MS | st.just(0), st.integers(0, 32))


@given(st.lists(EPISODES, max_size=10))
def test_one_liar_never_moves_a_confirmed_clock(episodes):
    keeper = confirmed()
    for liar, lie_ms, polls_alone in episodes:
        for _ in range(polls_alone):
            keeper.poll(**{liar: lie_ms})
        assert keeper.poll(**{"a": 0, "b": 0, liar: lie_ms})
        assert keeper.wrong_ms == 0

import json

import pytest
from hypothesis import given
from hypothesis import strategies as st

from istiwa.timekeeping.referee import doubt, judge

NOW_S = 850_000_000
HOUR_MS = 3_600_000


class Keeper:
    """A clock `wrong_ms` ahead of the truth, which is polled once an hour."""

    def __init__(self, wrong_ms=0, trusted=True, error_ms=100, good_s=NOW_S - 600):
        self.wrong_ms, self.trusted, self.error_ms = wrong_ms, trusted, error_ms
        self.record = {"good_s": good_s, "sync_s": 0}
        self.true_s, self.steps = NOW_S, 0

    def poll(self, sources=2, after_s=3600, **lies_ms):
        now_ms = self.true_s * 1000 + self.wrong_ms
        samples = [[20, ms - self.wrong_ms, name, now_ms // 1000] for name, ms in lies_ms.items()]
        own_ms = self.error_ms if self.trusted else -1
        chosen = judge(self.record, now_ms, own_ms, samples, len(samples) == sources)
        self.record = json.loads(json.dumps(self.record))  # the power may fail at any time
        if chosen:
            self.wrong_ms += chosen[1]
            self.trusted = True
            self.steps += abs(chosen[1]) > 2000
            self.record["sync_s"] = (now_ms + chosen[1]) // 1000
            for sample in self.record["heard"]:
                sample[1] -= chosen[1]
                sample[3] += chosen[1] // 1000
        self.doubt_ms = doubt(self.record, self.true_s * 1000 + self.wrong_ms, self.error_ms)
        self.true_s += after_s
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
    keeper.wrong_ms, keeper.trusted = wrong_ms, trusted
    assert keeper.poll(a=5, b=-5)
    assert abs(keeper.wrong_ms) == 5


def test_two_sources_may_agree_across_polls():
    keeper = Keeper(HOUR_MS)
    assert not keeper.poll(sources=1, after_s=60, gps=0)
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


def test_a_confirmed_clock_resists_a_lone_source_for_days_but_not_for_ever():
    assert confirmed().polls_until_believed(a=30_000) == 48  # until b's word is forgotten
    keeper = Keeper()
    keeper.poll(sources=1, a=0)
    assert keeper.polls_until_believed(sources=1, a=30_000) == 33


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


@pytest.mark.parametrize("lie_ms", [400, -1000, 1500, 2000])
def test_an_unset_clock_takes_the_middle_of_sources_that_differ_too_little_to_matter(lie_ms):
    keeper = Keeper(-(10**11), trusted=False)
    assert keeper.poll(a=lie_ms, b=0) and keeper.wrong_ms == lie_ms // 2
    assert not Keeper(trusted=False).poll(a=2001, b=0)
    keeper.error_ms = abs(lie_ms) // 2 + 20
    assert keeper.poll(a=0, b=0) and keeper.wrong_ms == 0


def test_the_last_known_good_date_exposes_a_source_in_the_past():
    assert Keeper(trusted=False).poll(a=-HOUR_MS, b=0) == "b"


def test_after_months_offline_the_plausible_source_wins():
    keeper = confirmed(error_ms=8000)
    keeper.wrong_ms, keeper.true_s = 4000, NOW_S + 90 * 86400
    assert keeper.polls_until_believed(a=30_000, b=0) == 2
    assert keeper.wrong_ms == 0


@pytest.mark.parametrize("first", ["gps", "a"])
def test_a_gps_outweighs_one_server_whichever_set_the_clock(first):
    keeper, said = Keeper(-(10**11), trusted=False), {"gps": 0, "a": 300_000}
    for name in [first] * 10 + ["a", "gps"] * 100:
        keeper.poll(sources=1, after_s=1800, **{name: said[name]})
    assert keeper.wrong_ms == 0 and keeper.steps == 1 + (first == "a")


def test_two_servers_do_not_overrule_a_gps_and_an_rtc_but_raise_a_doubt():
    keeper = Keeper()
    for _ in range(100):
        keeper.poll(sources=1, after_s=1800, gps=0)
        keeper.poll(after_s=1800, a=300_000, b=300_000)
    assert keeper.steps == 0 and keeper.poll(sources=1, gps=0) and keeper.doubt_ms == 300_000
    assert keeper.poll(a=0, b=0) and keeper.doubt_ms == 0


def test_a_gps_that_speaks_late_sides_with_the_time_that_the_rtc_had():
    keeper = Keeper()
    assert keeper.poll(after_s=600, a=300_000, b=300_000)
    assert keeper.poll(sources=1, gps=0) and keeper.wrong_ms == 0
    assert not keeper.poll(a=300_000, b=300_000)


def test_two_servers_overrule_a_gps_that_has_only_just_set_the_clock():
    keeper = Keeper(trusted=False)
    assert keeper.poll(sources=1, after_s=10, gps=18_000)
    assert keeper.poll(a=0, b=0) and not keeper.poll(sources=1, gps=18_000)


def test_of_two_pairs_of_servers_the_one_on_the_clocks_side_wins():
    keeper = Keeper()
    assert keeper.poll(sources=4, a=-9000, b=-9000, c=0, d=0) == "c"


def test_servers_that_keep_changing_their_story_are_not_followed_for_long():
    keeper = confirmed()
    for lie_ms in [300_000, 0] * 50:
        keeper.poll(a=lie_ms, b=lie_ms)
    assert (keeper.steps, keeper.wrong_ms) == (2, 0)
    assert keeper.polls_until_believed(a=300_000, b=300_000) == 33


SAID_MS = st.sampled_from([0, 300_000, -HOUR_MS])
SPELLS = st.tuples(
    st.dictionaries(st.sampled_from("abcd"), SAID_MS) | st.fixed_dictionaries({"gps": SAID_MS}),
    st.integers(1, 8),
)


@given(st.booleans(), st.lists(SPELLS, min_size=2, max_size=4))
def test_no_mix_of_sources_keeps_the_clock_stepping(trusted, spells):
    keeper = Keeper(trusted=trusted)
    for _ in range(6):
        for said, polls in spells:
            for _ in range(polls * bool(said)):
                keeper.poll(sources=len(said), after_s=600, **said)
    assert keeper.steps <= 3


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

"""Syncing from the simulator's servers, honest and not."""

from itertools import pairwise

import pytest

from support.mosque import save_settings
from support.timekeeping import DAY_S, HOUR_S, ONE, OTHER, Rig


def polls(rig, server=ONE):
    return [event.time for event in rig.events_of("ntp", server=server)]


def gaps_s(times):
    return [(later - earlier).total_seconds() for earlier, later in pairwise(times)]


@pytest.mark.parametrize("board", ["esp32-p10", "picow-p10"])
@pytest.mark.parametrize("rtc", [{"rtc_lost": True}, {"rtc_error_s": 25200.4}, {}], ids=str)
def test_a_sync_sets_the_clock_and_the_rtc_on_the_second(board, rtc):
    with Rig(board, whole=True, frame_ms=33, delay_ms=100, **rtc) as rig:
        rig.wait_for("rtc_set", within_s=20)
        rig.run(1)
        assert abs(rig.error_ms) < 50
        assert abs(rig.rtc_error_s() * 1000 - rig.error_ms) < 3
        assert rig.status.items() >= {"source": "sntp", "rtc": "ok", "doubtful": False}.items()


@pytest.mark.parametrize(
    "options", [{"rtc_ppm": 2}, {"rtc": "ds1307", "rtc_ppm": -8}, {"rtc": None, "crystal_ppm": 8}]
)
def test_between_syncs_the_clock_stays_within_50_ms(options):
    with Rig(**options) as rig:
        rig.run(20)
        assert rig.worst_error_ms(DAY_S, looks=199) < 50


def test_the_clock_runs_and_syncs_across_february_2036():
    with Rig(start="2036-02-07T06:00:00+00:00", rtc_lost=True) as rig:
        rig.run(20)
        assert rig.worst_error_ms(2 * HOUR_S) < 50
        assert rig.true_ms / 1000 - rig.status["last_sync_s"] < 1.3 * HOUR_S


@pytest.mark.parametrize("ntp", ["silent", "kiss", "unsynchronised", "wrong_origin", "garbage"])
def test_a_bad_server_sets_nothing_and_is_asked_less_and_less(ntp):
    with Rig(rtc_lost=True, ntp=ntp) as rig:
        rig.run(6 * HOUR_S)
        assert not rig.status["trusted"]
        gaps = gaps_s(polls(rig))
        assert min(gaps) >= 16 and gaps[-1] > 900 and len(gaps) < 28
        assert len(rig.logged("sync")) <= 4


def test_a_server_that_kisses_is_left_alone_while_the_other_serves():
    with Rig(ntp={ONE: "kiss"}) as rig:
        rig.run(2 * DAY_S)
        assert [gap // (2 * HOUR_S) >= 2**n for n, gap in enumerate(gaps_s(polls(rig)))] == [1] * 4
        assert len(polls(rig, OTHER)) > 38 and abs(rig.error_ms) < 50


def test_a_server_that_denies_us_is_not_asked_again_that_day():
    with Rig(rtc_lost=True, ntp={ONE: "kiss"}) as rig:
        rig.run(1)
        rig.execute(DENY_INSTEAD_OF_RATE)
        rig.run(DAY_S)
        assert len(polls(rig)) == 1 and ONE + " kiss DENY" in rig.logged("sync")


DENY_INSTEAD_OF_RATE = """
from istiwa.net import ntp
ntp.parse = lambda reply, ms, parse=ntp.parse: parse(reply.replace(b"RATE", b"DENY"), ms)
"""


def test_polls_are_hourly_with_jitter_and_seldom_logged_or_saved():
    with Rig(rtc_ppm=2) as rig:
        rig.run(3 * DAY_S)
        gaps = gaps_s(polls(rig))
        assert HOUR_S <= min(gaps) < 1.05 * HOUR_S and 1.2 * HOUR_S < max(gaps) < 1.26 * HOUR_S
        assert len(rig.logged("sync")) == 3 and len(rig.events_of("flash")) <= 2
        assert abs(rig.rtc_error_s()) < 0.4


@pytest.mark.parametrize(("liar", "lie_s"), [(ONE, 0.8), (OTHER, -30), (ONE, 3 * HOUR_S)])
def test_a_liar_moves_nothing_even_while_the_other_server_is_down(liar, lie_s):
    with Rig(ntp_error_s={liar: lie_s}, rtc_ppm=2) as rig:
        rig.run(20)
        assert rig.worst_error_ms(4 * HOUR_S) < 50 and not rig.status["doubtful"]
        rig.set(ntp={ONE if liar == OTHER else OTHER: "silent"})
        assert rig.worst_error_ms(20 * HOUR_S) < 200
        assert rig.status["doubtful"] is (lie_s > 60)
        assert "not believed: " + liar in rig.logged("sync")


def test_with_no_time_of_its_own_the_clock_waits_until_the_servers_agree():
    with Rig(rtc_lost=True, ntp_error_s={OTHER: 30}) as rig:
        rig.run(HOUR_S)
        assert not rig.status["trusted"]
        rig.set(ntp_error_s=0)
        rig.run(1300)
        assert abs(rig.error_ms) < 50


def test_a_known_liar_is_not_believed_just_because_the_time_was_lost():
    with Rig(rtc_battery=False) as rig:
        rig.run(60)
        rig.set(ntp_error_s={ONE: 30}, ntp={OTHER: "silent"})
        rig.run(2 * HOUR_S)
        rig.save_and_cut_power(60)
        rig.run(7 * HOUR_S)
        assert not rig.status["trusted"]
        rig.set(ntp_error_s=0)  # honest but alone, it is believed in the end
        rig.run(12 * HOUR_S)
        assert abs(rig.error_ms) < 50


def test_a_step_from_one_server_needs_a_second_sample():
    with Rig(servers=[ONE], rtc_error_s=90) as rig:
        rig.wait_for("ntp")
        rig.run(10)
        assert rig.error_ms == pytest.approx(90_000, abs=10) and rig.status["doubtful"]
        rig.run(15)
        assert abs(rig.error_ms) < 50 and len(polls(rig)) == 2 and not rig.status["doubtful"]


def test_one_lost_reply_beside_a_liar_raises_no_warning():
    with Rig(ntp_error_s={ONE: HOUR_S}) as rig:
        rig.run(60)
        rig.set(ntp={OTHER: "silent"})
        rig.wait_for("ntp", server=OTHER)
        rig.run(5)
        assert not rig.status["doubtful"]


def test_slow_replies_are_followed_by_a_few_more_polls():
    with Rig(rtc_lost=True, delay_ms=600) as rig:
        rig.run(15)
        assert rig.status["error_ms"] > 400
        rig.set(delay_ms=20)
        rig.run(30)
        assert abs(rig.error_ms) < rig.status["error_ms"] < 50


def test_two_names_for_one_server_are_one_witness():
    with Rig(servers=[ONE, ONE.upper() + ":123"], ntp_error_s=HOUR_S) as rig:
        rig.run(15)  # one poll, which two witnesses would win
        assert len(polls(rig)) == 1 and abs(rig.error_ms) < 50


@pytest.mark.parametrize("servers", [[ONE], [ONE, OTHER], ["gone.invalid", "192.0.2.7"]], ids=str)
@pytest.mark.parametrize("battery", [True, False])
def test_a_time_set_wrongly_by_hand_is_put_right(servers, battery):
    with Rig(servers=servers, rtc_battery=battery) as rig:
        rig.run(2 * HOUR_S)
        rig.set_by_hand(40 * 365 * DAY_S)
        if not battery:  # which leaves only the false last known good date
            rig.power_cut(60)
        rig.run(90)
        assert abs(rig.error_ms) < 50
        rig.set(rtc_battery=True, wifi=False)
        rig.power_cut(60)
        rig.run(5)
        assert abs(rig.error_ms) < 50


@pytest.mark.parametrize("lie_s", [0.9, 30, 365 * DAY_S])
def test_a_lie_that_was_believed_leaves_no_trace(lie_s):
    with Rig(rtc_ppm=2) as rig:
        for ntp_error_s, days in ((0, 0.5), (lie_s, 0.5), (0, 1.5)):
            rig.set(ntp_error_s=ntp_error_s)
            rig.run(days * DAY_S)
            assert rig.error_ms == pytest.approx(ntp_error_s * 1000, abs=100)
        assert rig.status["drift_ppb"] == pytest.approx(2000, abs=100)
        rig.set(wifi=False)
        rig.save_and_cut_power(60)
        rig.run(5)
        assert abs(rig.error_ms) < 50


def test_syncs_carry_on_without_the_rtc_and_it_is_set_when_it_returns():
    with Rig(i2c="garbage", rtc_error_s=300) as rig:
        rig.run(20)
        assert rig.worst_error_ms(6 * HOUR_S) < 120
        rig.set(i2c="ok")
        rig.run(2 * HOUR_S)
        assert abs(rig.rtc_error_s()) < 0.05 and rig.status["rtc"] == "ok"


def test_a_wrong_time_set_by_hand_does_not_wait_out_an_earlier_outage():
    with Rig(servers=[ONE], internet=False) as rig:
        rig.run(3000)
        rig.set(internet=True)
        rig.set_by_hand(-400)
        rig.run(90)
        assert abs(rig.error_ms) < 50


def test_an_rtc_that_jumps_in_every_power_cut_is_put_right_every_time():
    with Rig() as rig:
        for _ in range(4):
            rig.run(30)
            assert abs(rig.error_ms) < 50
            rig.power_off()
            rig.set_rtc(error_s=HOUR_S)
            rig.power_on()


def test_new_servers_are_asked_at_once():
    with Rig(whole=True, rtc_lost=True, servers=["gone.invalid"]) as rig:
        rig.run(600)
        save_settings(rig, {"ntp_servers": [ONE]})
        rig.run(17)
        assert abs(rig.error_ms) < 50

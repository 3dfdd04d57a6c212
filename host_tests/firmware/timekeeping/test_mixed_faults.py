"""Seeded runs in which the faults of the other tests overlap."""

import random

import pytest

from support.timekeeping import DAY_S, HOUR_S, ONE, OTHER, Rig

USUAL = {"ntp_error_s": 0, "ntp": "ok", "internet": True, "i2c": "ok", "i2c_noise": 0}


def a_fault(dice):
    server = dice.choice([ONE, OTHER])
    return dice.choice(
        [
            {"ntp_error_s": {server: dice.choice([-30, 30, 3, -5 * HOUR_S, 400 * DAY_S])}},
            {"ntp": {server: dice.choice(["silent", "garbage", "unsynchronised"])}},
            {"internet": False},
            {"link_dead": True},
            {"i2c": dice.choice(["missing", "garbage", "stuck"])},
            {"i2c_noise": dice.choice([0.05, 0.3])},
        ]
    )


def run_mixed_faults(rtc, ppm, seed, episodes):
    dice, trusted = random.Random(seed), 0
    with Rig(rtc=rtc, rtc_ppm=ppm, crystal_ppm=30, seed=seed, ticks_ms=2**30 - 10**6) as rig:
        rig.run(30)
        for _ in range(episodes):
            faults = USUAL | a_fault(dice) | a_fault(dice)
            if faults["ntp_error_s"]:  # an unset clock has to take the only voice it hears
                faults["ntp"] = "ok"
            rig.set(**faults)
            event = dice.random()
            if event < 0.4:
                rig.power_cut(dice.choice([1, 600, DAY_S]))
            elif event < 0.5 and rtc:
                rig.set_rtc(lost=True)
            elif event < 0.6:
                rig.set_by_hand()
            for seconds in (0.5, 3, 60, 900, 2 * HOUR_S):
                rig.run(seconds * dice.uniform(0.5, 1.5))
                status = rig.status
                if status["trusted"]:
                    trusted += 1
                    assert abs(rig.error_ms) <= status["error_ms"] + 50, (faults, status)
            rig.execute("keeper.state.save()")
        rig.set(**USUAL)
        rig.run(2 * HOUR_S)
        assert abs(rig.error_ms) < 150 and trusted > episodes


@pytest.mark.parametrize(("rtc", "ppm"), [("ds3231", 2), ("ds1307", -30), (None, 0)])
def test_a_trusted_time_is_within_the_error_that_the_clock_states(rtc, ppm):
    run_mixed_faults(rtc, ppm, seed=1, episodes=12)


@pytest.mark.parametrize(
    ("rtc", "liar", "lie_s"),
    [("ds3231", ONE, 1.5), ("ds3231", OTHER, 0.9), ("ds3231", OTHER, 0.2), ("ds1307", ONE, 1.5),
     (None, ONE, 1.5)],
)  # fmt: skip
def test_a_server_that_is_a_little_out_neither_silences_nor_misleads_a_clock_with_no_time(
    rtc, liar, lie_s
):
    ppm = 30 * (rtc == "ds1307")
    with Rig(rtc=rtc, rtc_lost=True, rtc_ppm=ppm, ntp_error_s={liar: lie_s}) as rig:
        for _ in range(8):
            rig.run(HOUR_S)
            assert abs(rig.error_ms) < min(rig.status["error_ms"], 1000)
        rig.set(ntp_error_s=0)
        rig.run(4 * HOUR_S)
        assert abs(rig.error_ms) < min(rig.status["error_ms"], 100)
        assert (rig.status["drift_ppb"] or 0) == pytest.approx(1000 * ppm, abs=1000 + 200 * ppm)

import pytest

from support.timekeeping import DAY_S, HOUR_S, Rig


def test_after_30_days_of_syncs_a_year_offline_stays_within_5_s():
    with Rig(rtc_ppm=2) as rig:
        rig.run(30 * DAY_S)
        rig.set(wifi=False)
        for _ in range(5):  # mostly unpowered, to be quick: the RTC counts the same
            rig.save_and_cut_power(73 * DAY_S)
            rig.run(5)
            assert rig.worst_error_ms(HOUR_S) < 5000
        assert rig.rtc_error_s() == pytest.approx(63, abs=0.6)
        assert not rig.status["doubtful"]


@pytest.mark.parametrize(("rtc", "ppm"), [("ds3231", -2), ("ds1307", 35)])
def test_drift_is_learned_by_a_clock_that_is_switched_off_every_night(rtc, ppm):
    with Rig(rtc=rtc, rtc_ppm=ppm) as rig:
        for _ in range(4):
            rig.run(14 * HOUR_S)
            rig.execute("keeper.state.save()")
            rig.run(2 * HOUR_S)  # and what it learns now is lost
            rig.power_cut(8 * HOUR_S)
        rig.run(60)
        assert rig.status["drift_ppb"] == pytest.approx(ppm * 1000, abs=100)


def test_what_the_processors_crystal_lost_is_not_taken_for_drift():
    with Rig(rtc_ppm=2, crystal_ppm=40, i2c="garbage") as rig:
        for conditions in ({"internet": False}, {"i2c": "ok"}):
            rig.run(60)
            rig.set(**conditions)
            rig.run(4 * HOUR_S)
        assert rig.rtc_error_s() > 0.5  # it was written after hours on the crystal
        rig.set(internet=True)
        rig.run(12 * HOUR_S)
        assert rig.status["drift_ppb"] == pytest.approx(2000, abs=500)


def test_one_kind_of_chips_drift_is_not_applied_to_another():
    with Rig(rtc="ds1307", rtc_ppm=35) as rig:
        rig.run(6 * HOUR_S)
        rig.execute("keeper.state.save()")
        assert rig.status["drift_ppb"] > 30_000
        files = {"state.json": (rig.flash / "state.json").read_bytes()}
    with Rig(online=False, start=rig.now, files=files) as rig:
        rig.run(5)
        assert rig.worst_error_ms(HOUR_S) < 20

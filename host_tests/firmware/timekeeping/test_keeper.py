"""The RTC and trust, on simulated boards with no network."""

from pathlib import Path

import pytest

from istiwa_tools.build.fonts import read_text
from support.timekeeping import DAY_S, HOUR_S, Rig

both_chips = pytest.mark.parametrize("rtc", ["ds3231", "ds1307"])
BEFORE_SUBUH = "2027-01-04T04:15:00+07:00"
YEARS_TO_2018_S = -(9 * 365 + 5) * DAY_S


def panel_text(rig):
    frame = rig.panel()
    return read_text(frame.bitmap, frame.width, frame.height)


@pytest.mark.parametrize("fraction", ["001", "500", "950"])
def test_the_time_is_there_at_once_and_exact_within_two_seconds(fraction):
    start = f"2027-01-04T09:41:10.{fraction}+07:00"
    with Rig(whole=True, online=False, start=start, frame_ms=33) as rig:
        rig.run(0.1)
        assert abs(rig.error_ms) < 520
        assert "41" in panel_text(rig)
        rig.run(1.9)
        assert abs(rig.error_ms) < 10


@pytest.mark.parametrize("crystal_ppm", [-50, 50])
def test_the_clock_follows_the_rtcs_edge_through_a_tick_wrap(crystal_ppm):
    with Rig(online=False, crystal_ppm=crystal_ppm, ticks_ms=2**30 - 3_600_000) as rig:
        rig.run(2)
        assert rig.worst_error_ms(6 * HOUR_S, looks=101) < 15
        assert not rig.events_of("rtc_set") and not rig.events_of("flash")


@pytest.mark.parametrize(
    ("fault", "problem"),
    [
        ({"rtc_lost": True}, "stopped"),
        ({"rtc_lost": True, "rtc": "ds1307"}, "stopped"),
        ({"rtc_error_s": YEARS_TO_2018_S}, "behind"),
        ({"i2c": "garbage"}, "garbage"),
        ({"i2c": "missing"}, "missing"),
        ({"i2c": "stuck"}, "missing"),
        ({"rtc": None}, "none"),
    ],
    ids=str,
)
def test_with_no_good_time_the_panel_says_so_and_no_adzan_sounds(fault, problem):
    with Rig(whole=True, online=False, start=BEFORE_SUBUH, **fault) as rig:
        rig.run(600)
        assert "ATUR" in panel_text(rig)
        assert not rig.events_of("buzzer") and len(rig.events_of("boot")) == 1
        assert rig.status.items() >= {"trusted": False, "source": "none", "rtc": problem}.items()


def test_with_a_good_rtc_that_same_adzan_sounds():
    with Rig(whole=True, online=False, start=BEFORE_SUBUH) as rig:
        assert rig.wait_for("buzzer", within_s=600).time.second == 0


@both_chips
def test_a_dead_battery_is_reported_and_setting_by_hand_restores_trust(rtc):
    with Rig(online=False, rtc=rtc, rtc_battery=False) as rig:
        rig.run(5)
        rig.save_and_cut_power(60)
        rig.run(5)
        assert rig.status.items() >= {"trusted": False, "rtc_battery": "replace"}.items()
        rig.set_by_hand()
        rig.run(3)
        assert abs(rig.rtc_error_s()) < 0.005
        assert rig.status.items() >= {"source": "phone", "rtc": "ok"}.items()


@pytest.mark.parametrize("ever_set", [True, False])
def test_a_good_battery_is_not_blamed_for_a_loose_wire(ever_set):
    with Rig(online=False, rtc_lost=not ever_set) as rig:
        rig.run(5)
        rig.set(i2c="missing")
        rig.save_and_cut_power(60)
        rig.run(10)
        rig.set_by_hand()
        rig.power_off()
        rig.set(i2c="ok")
        rig.power_on()
        rig.run(5)
        assert rig.status["rtc_battery"] == ("ok" if ever_set else "unknown")


def test_a_dead_battery_is_still_reported_after_a_second_power_cut():
    with Rig(online=False, rtc_battery=False) as rig:
        for _ in range(2):
            rig.run(5)
            rig.save_and_cut_power(60)
        rig.run(5)
        assert rig.status["rtc_battery"] == "replace"


def test_steps_are_added_up_and_outlive_a_power_cut():
    with Rig(rtc_error_s=7 * HOUR_S, wifi=False) as rig:
        rig.run(5)
        rig.set_by_hand(HOUR_S)
        rig.power_cut(60)
        rig.run(5)
        assert rig.evaluate("keeper.record['stepped_s']") == -6 * HOUR_S
        rig.set(wifi=True)
        rig.run(90)
        rig.power_cut(60)
        rig.run(1)
        assert rig.evaluate("keeper.record['stepped_s']") == -7 * HOUR_S


def test_a_fast_time_that_was_lost_before_it_was_corrected_counts_as_a_step():
    with Rig(online=False, rtc_error_s=7 * HOUR_S, rtc_battery=False) as rig:
        rig.run(5)
        rig.save_and_cut_power(60)
        rig.run(5)
        rig.set_by_hand()
        assert rig.evaluate("keeper.record['stepped_s']") == pytest.approx(-7 * HOUR_S, abs=75)


NO_HEAP_FOR_JOBS = """
from istiwa import jobs

async def no_heap(job, *args):
    if job.startswith(("timekeeping.", "net.poll")):
        raise MemoryError
    return await run(job, *args)

run, jobs.run = jobs.run, no_heap
"""


def test_with_no_heap_for_its_jobs_the_clock_keeps_its_time_and_catches_up_later():
    with Rig(whole=True, gps_fitted=True, frame_ms=60000) as rig:
        rig.run(30)
        rig.execute(NO_HEAP_FOR_JOBS + "keeper.sync_wanted.set()")
        rig.run(480)
        assert abs(rig.error_ms) < 50 and len(rig.events_of("boot")) == 1
        polls = len(rig.events_of("ntp"))
        rig.execute("jobs.run = run")
        rig.run(700)
        assert len(rig.events_of("ntp")) > polls and abs(rig.error_ms) < 50


def test_the_state_that_the_first_release_stored_is_taken_whole():
    stored = (Path(__file__).parents[2] / "data/formats/1/state.json").read_bytes()
    with Rig(online=False, files={"state.json": stored}, start="2023-08-18T12:00+07:00") as rig:
        rig.run(5)
        kept = {"trusted": True, "source": "sntp", "drift_ppb": 1468, "last_sync_s": 745560259}
        assert rig.status.items() >= kept.items()


def test_a_time_before_the_last_known_good_one_stays_untrusted_when_it_catches_up():
    with Rig(online=False) as rig:
        rig.run(HOUR_S)
        rig.execute("keeper.state.save()")
        rig.power_off()
        rig.set_rtc(error_s=-600)
        for _ in range(2):
            rig.power_on()
            rig.run(HOUR_S)
            assert rig.status.items() >= {"trusted": False, "rtc": "behind"}.items()
            rig.power_off()


def test_a_time_set_by_hand_survives_a_power_cut_at_once():
    with Rig(online=False, rtc_lost=True) as rig:
        rig.run(5.6)
        rig.set_by_hand()
        rig.power_cut(60)
        rig.run(3)
        assert abs(rig.error_ms) < 20


def test_a_time_set_by_hand_into_the_future_can_be_set_back():
    with Rig(online=False) as rig:
        for error_s in (50 * 365 * DAY_S, 0):
            rig.run(5)
            rig.set_by_hand(error_s)
            rig.power_cut(60)
        rig.run(3)
        assert abs(rig.error_ms) < 20


@pytest.mark.parametrize("years", [-8, 73])
def test_an_impossible_time_by_hand_is_refused(years):
    with Rig(online=False) as rig:
        rig.run(3)
        assert "2020 to 2099" in rig.set_by_hand(years * 366 * DAY_S)
        assert abs(rig.error_ms) < 10


@pytest.mark.parametrize("saves", [1, 2])
def test_a_power_cut_during_a_repair_leaves_the_right_time_or_none(saves):
    with Rig(online=False) as rig:
        rig.run(5)
        rig.set_rtc(error_s=HOUR_S)
        for _ in range(saves):
            rig.wait_for("flash")
        rig.run(0.2 * (saves == 1))
        rig.power_cut(60)
        rig.run(3)
        assert not rig.status["trusted"] or abs(rig.error_ms) < 20


@both_chips
def test_noise_on_the_bus_neither_moves_nor_untrusts_a_running_clock(rtc):
    with Rig(online=False, rtc=rtc) as rig:
        rig.run(2)
        rig.set(i2c_noise=0.2)
        assert rig.worst_error_ms(DAY_S, looks=200) < 30
        assert not rig.events_of("rtc_set")


@pytest.mark.parametrize("seed", range(4))
def test_on_a_noisy_bus_the_rtc_is_still_written_and_read_exactly(seed):
    with Rig(online=False, rtc_lost=True, i2c_noise=0.25, seed=seed) as rig:
        rig.run(1)
        rig.set_by_hand()
        rig.run(HOUR_S)
        rig.power_cut(DAY_S)
        rig.run(HOUR_S)
        assert abs(rig.error_ms) < 100


@pytest.mark.parametrize(("bus", "problem"), [("garbage", "garbage"), ("stuck", "missing")])
def test_an_rtc_that_fails_is_reported_once_while_the_learned_crystal_carries_on(bus, problem):
    with Rig(online=False, crystal_ppm=40) as rig:
        rig.run(6 * HOUR_S)
        rig.set(i2c=bus)
        assert rig.worst_error_ms(20 * HOUR_S) < 200  # unlearned, 2900
        assert rig.logged("error") == ["rtc " + problem] and rig.status["rtc"] == problem
        rig.set(i2c="ok")
        rig.run(200)
        assert rig.status["rtc"] == "ok" and abs(rig.error_ms) < 10


def test_an_rtc_that_answers_late_is_trusted_then():
    with Rig(online=False, i2c="missing") as rig:
        rig.run(600)
        rig.set(i2c="ok")
        rig.run(110)
        assert abs(rig.error_ms) < 10 and rig.status["rtc"] == "ok"


@pytest.mark.parametrize("fault", [{"lost": True}, {"error_s": 1}, {"error_s": -HOUR_S}], ids=str)
def test_a_running_clock_repairs_an_rtc_that_stops_or_jumps(fault):
    with Rig(online=False) as rig:
        rig.run(HOUR_S)
        rig.set_rtc(**fault)
        assert rig.worst_error_ms(900) < 15
        assert abs(rig.rtc_error_s()) < 0.015 and len(rig.logged("trust")) == 1


def test_an_rtc_that_does_not_tick_is_not_trusted_and_does_not_wear_the_flash():
    with Rig(online=False, rtc_ppm=-1e6) as rig:
        rig.run(5)
        assert rig.status.items() >= {"trusted": False, "rtc": "stopped"}.items()
        rig.set_by_hand()
        rig.run(DAY_S)
        writes = len(rig.events_of("flash"))
        assert rig.worst_error_ms(2 * DAY_S) < 6000  # the crystal's 20 ppm
        assert len(rig.events_of("flash")) - writes <= 4


def test_a_clock_long_unset_is_doubtful_but_keeps_working():
    with Rig(whole=True, online=False, rtc="ds1307") as rig:
        rig.run(1)
        rig.set_by_hand()
        for days, doubtful in ((13, False), (1, True)):
            rig.power_cut(days * DAY_S)
            rig.run(3)
            assert rig.evaluate("app.clock.doubtful") is doubtful
        rig.wait_for("buzzer", within_s=HOUR_S)
        rig.set_by_hand()
        assert not rig.status["doubtful"]

import pytest

from support.timekeeping import DAY_S, HOUR_S, ONE, OTHER, Rig

INTERRUPT_LISTENING = """
import sys
async def interrupt():
    global interrupted
    while "istiwa.timekeeping.listen" not in sys.modules:
        await asyncio.sleep(2)
    async with jobs.turn:
        interrupted = True
interrupted = False
asyncio.create_task(interrupt())
"""


def gps_rig(**options):
    return Rig(**{"online": False, "gps_fitted": True} | options)


@pytest.mark.parametrize("gps", ["fix", "rollover"])
def test_a_gps_sets_the_clock(gps):
    with gps_rig(whole=True, rtc_lost=True, gps=gps) as rig:
        rig.run(6)
        assert abs(rig.error_ms) < 100 and abs(rig.rtc_error_s()) < 0.1
        assert rig.status["source"] == "gps" and rig.evaluate("app.gps.present")


def test_a_rollover_after_2039_is_undone_from_the_last_sync():
    with gps_rig(start="2051-03-01T00:00:00+00:00", rtc=None) as rig:
        rig.run(10)
        rig.set(gps="rollover")
        rig.power_cut(400 * DAY_S)
        rig.run(10)
        assert abs(rig.error_ms) < 100


def test_a_year_set_wrongly_by_hand_does_not_become_a_rollover():
    with gps_rig(gps="rollover") as rig:
        rig.run(20)
        rig.set_by_hand(45 * 365 * DAY_S)
        rig.run(20)
        assert abs(rig.error_ms) < 100


@pytest.mark.parametrize(
    ("gps", "present", "entry"), [("no_fix", True, "gps no fix"), ("missing", False, "gps missing")]
)
def test_a_gps_with_nothing_to_say_is_reported_once_and_heard_when_it_has(gps, present, entry):
    with gps_rig(rtc_lost=True, gps=gps) as rig:
        rig.run(120)
        assert not rig.status["trusted"] and rig.evaluate("app.gps.present") is present
        assert rig.logged("sync") + rig.logged("error") == [entry]
        rig.set(gps="fix")
        rig.run(40)
        assert abs(rig.error_ms) < 100


def test_a_wrong_time_set_by_hand_does_not_wait_out_an_earlier_outage():
    with gps_rig(gps="missing") as rig:
        rig.run(3000)
        rig.set(gps="fix")
        rig.set_by_hand(-400)
        rig.run(60)
        assert abs(rig.error_ms) < 100


def test_a_gps_teaches_the_drift():
    with gps_rig(rtc_ppm=2) as rig:
        for _ in range(3):  # mostly unpowered, as a talking GPS is slow to simulate
            rig.run(15)
            rig.save_and_cut_power(4 * DAY_S)
        rig.run(15)
        assert rig.status["drift_ppb"] == pytest.approx(2000, abs=150)


def test_a_gps_does_not_blur_the_networks_time_or_yield_to_a_lone_liar():
    with gps_rig(online=True, servers=[ONE]) as rig:
        for ntp_error_s in (0, 0, 30, 30, 30, 30):
            rig.set(ntp_error_s=ntp_error_s)
            rig.run(30)
            assert abs(rig.error_ms) < 20
            rig.execute("keeper.sync_wanted.set()")
        assert "not believed: " + ONE in rig.logged("sync")


@pytest.mark.parametrize("fix_after_s", [0, 600])
def test_with_a_lost_rtc_and_a_lying_server_the_clock_settles_on_the_gps(fix_after_s):
    with gps_rig(online=True, servers=[ONE], rtc_lost=True, ntp_error_s=300, gps="no_fix") as rig:
        rig.run(fix_after_s)
        rig.set(gps="fix")
        rig.run(max(15, fix_after_s))
        assert rig.worst_error_ms(3 * HOUR_S) < 200
        assert sum("stepped" in entry for entry in rig.logged("sync")) == bool(fix_after_s)


def test_two_lying_servers_move_no_clock_that_has_a_gps_and_an_rtc_and_the_doubt_shows():
    with gps_rig(online=True, ntp_error_s=-300) as rig:
        for gps in ("fix", "no_fix"):  # after a power cut, the servers are heard first
            rig.set(gps=gps)
            assert rig.worst_error_ms(120, looks=40) < 520 and rig.status["doubtful"]
            assert rig.worst_error_ms(1.5 * HOUR_S) < 200 and rig.status["doubtful"]
            rig.save_and_cut_power(60)
        rig.set(ntp_error_s=0)
        rig.run(30)
        assert not rig.status["doubtful"]


@pytest.mark.parametrize("lied_before", [False, True])
def test_a_gps_that_was_missing_is_asked_again_before_two_servers_move_the_clock(lied_before):
    with gps_rig(online=True, gps="missing") as rig:
        rig.run(60)
        for name in (ONE, OTHER) * lied_before:  # the log notes each only once a day
            rig.set(ntp_error_s={name: 45})
            rig.run(1.3 * HOUR_S)
        rig.set(ntp_error_s=0)
        rig.run(3 * HOUR_S)  # by when the GPS is tried only hourly
        rig.wait_for("ntp", within_s=2 * HOUR_S)
        rig.run(1)
        rig.set(ntp_error_s=-45)
        rig.wait_for("ntp", within_s=2 * HOUR_S)
        rig.set(gps="fix")
        assert rig.worst_error_ms(600, looks=60) < 200
        assert not any("stepped" in entry for entry in rig.logged("sync"))


def test_a_listening_that_gave_way_to_another_job_is_not_put_off_for_an_hour():
    with gps_rig(gps="missing") as rig:
        rig.run(2 * HOUR_S)
        rig.execute(INTERRUPT_LISTENING)
        while not rig.evaluate("interrupted"):
            rig.run(10)
        rig.set(gps="fix")
        rig.run(30)
        assert rig.status["source"] == "gps"

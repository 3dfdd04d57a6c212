"""The whole firmware on the simulated board: the day's flow, and faults that must not stop it."""

from datetime import datetime

import pytest

from istiwa_tools.build.fonts import read_text
from istiwa_tools.sim import Simulator, provisioned
from support.mosque import KEEP_APP, save_settings

# Jakarta's zuhur is at 12:00 on this Thursday.
DAY = "2023-08-17T{}+07:00"


def clock(start, board="picow-p10", changes=None, prelude="", **options):
    options = {"frame_ms": 250} | options
    settings = provisioned(**changes or {})
    return Simulator(
        board, settings, start=DAY.format(start), prelude=KEEP_APP + prelude, **options
    )


def set_by_hand(sim, by_s):
    sim.execute(f"""import asyncio, time
from istiwa import jobs
utc_ms = app.clock.now_ms() + {by_s} * 1000
job = jobs.run("timekeeping.by_hand", app.timekeeper, utc_ms, time.ticks_ms(), "phone")
asyncio.create_task(job)
""")


def times(events):
    return [event.time.strftime("%H:%M:%S") for event in events]


def errors(sim):
    return [event["text"] for event in sim.events_of("log", kind="error")]


def says(sim):
    frame = sim.panel()
    return read_text(frame.bitmap, frame.width, frame.height).splitlines()


def fail(method, count, error="MemoryError"):
    """Source that makes a function, by its dotted path below `istiwa`, raise `count` times."""
    module, owner, name = method.rsplit(".", 2)
    return f"""
def _plant(owner, left):
    sound = owner.{name}
    def failing(*args):
        if left:
            left.pop()
            raise {error}
        return sound(*args)
    owner.{name} = failing
from istiwa.{module} import {owner}
_plant({owner}, [0] * {count})
"""


def test_zuhur_from_tartil_to_a_dark_and_silent_prayer():
    with clock("11:43:00", frame_ms=1000, track_s=170) as sim:
        sim.run_until("12:11")
        assert sim.panel().dark
        heard = len(sim.events)
        sim.run_until("12:20:10")
        assert {event.name for event in sim.events[heard:]} <= {"ntp", "log", "rtc_set"}
        sim.run(30)
        assert not sim.panel().dark
    phases = [event["phase"] for event in sim.events_of("phase")]
    assert phases == ["idle", "tartil", "tarhim", "adzan", "iqomah", "shaf", "prayer", "idle"]
    assert [event["track"] for event in sim.events_of("audio", action="play")] == [4, 3, 1]
    beeps = [event.time.minute for event in sim.events_of("buzzer")]
    assert (beeps.count(0) + beeps.count(59), beeps.count(9), len(beeps)) == (3, 10, 13)
    assert errors(sim) == []


@pytest.mark.parametrize(
    ("saved_at", "changes", "shaf_at"),
    [
        ("11:58:00", {"correction_min": {"zuhur": -3}}, "12:10:00"),
        ("11:59:59.500", {"correction_min": {"zuhur": -1}}, "12:10:00"),
        ("11:58:00", {"correction_min": {"zuhur": -30}}, "12:10:00"),
        ("12:00:30", {"correction_min": {"zuhur": 2}}, "12:10:00"),
        ("11:59:20", {"longitude": 107.1}, "12:10:00"),
        ("12:05:00", {"correction_min": {"zuhur": 15}}, "12:10:00"),
        ("12:05:00", {"iqomah_min": {"zuhur": 15}}, "12:15:00"),
        ("12:05:00", {"iqomah_min": {"zuhur": 7}}, "12:07:00"),
        ("12:11:00", {"iqomah_min": {"zuhur": 15}}, "12:10:00"),
        ("12:22:00", {"correction_min": {"zuhur": 30}}, "12:10:00"),
    ],
)
def test_a_save_neither_skips_nor_repeats_a_step_of_the_prayer(saved_at, changes, shaf_at):
    with clock("11:57:50", frame_ms=60000, track_s=170) as sim:
        sim.run_until(saved_at)
        save_settings(sim, changes)
        sim.run(0.2)
        save_settings(sim, {"volume": 3})
        sim.run_until("12:55")
        shown = sim.evaluate("[page[4] for page in app.view.round() if page[3] == 'DZUHUR']")
    moved_min = changes.get("correction_min", {"zuhur": -("longitude" in changes)})["zuhur"]
    assert shown == ["{:02}:{:02}".format(*divmod(720 + moved_min, 60))]
    phases = sim.events_of("phase")
    names = [event["phase"] for event in phases]
    assert names == ["tarhim", "adzan", "iqomah", "shaf", "prayer", "idle"]
    for event, due in ((phases[1], "12:00:00"), (phases[3], shaf_at)):
        assert abs((event.time - datetime.fromisoformat(DAY.format(due))).total_seconds()) < 1
    assert [event["track"] for event in sim.events_of("audio", action="play")] == [3, 1]
    assert (len(sim.events_of("buzzer")), errors(sim)) == (13, [])


def test_a_new_place_does_not_keep_the_old_ones_coming_adzan():
    with clock("11:57:50", frame_ms=60000) as sim:
        sim.run(10)
        save_settings(sim, {"longitude": 119.4})  # where zuhur was 48 minutes ago
        sim.run_until("12:05")
    assert not sim.events_of("buzzer") and not sim.events_of("phase", phase="adzan")


def test_a_reboot_resumes_the_countdown_and_calls_nothing_again():
    with clock("11:59:50") as sim:
        sim.run_until("12:05")
        sim.power_cut(20)
        resumed = sim.wait_for("phase", within_s=2)
        shaf = sim.wait_for("phase", within_s=400)
    assert (resumed["phase"], shaf["phase"]) == ("iqomah", "shaf")
    assert abs(shaf.time.minute * 60 + shaf.time.second - 600) <= 1
    assert len(sim.events_of("audio", action="play", track=1)) == 1


def test_a_reboot_with_the_clock_set_back_does_not_call_again():
    with clock("11:59:50", wifi=False) as sim:
        sim.run_until("12:00:02")
        sim.power_off()
        called = len(sim.events_of("buzzer"))
        sim.set_rtc(error_s=-20)
        sim.power_on()
        sim.run(60)
    assert len(sim.events_of("buzzer")) == called > 0


@pytest.mark.parametrize("set_back_at", ["12:05", "12:12"])
def test_a_clock_set_back_beeps_the_iqomah_once(set_back_at):
    with clock("11:59:50", wifi=False, frame_ms=60000) as sim:
        sim.run_until(set_back_at)
        set_by_hand(sim, -540)
        sim.run_until("12:40")
    assert len(sim.events_of("buzzer")) == 13


def test_an_rtc_seven_hours_fast_costs_no_real_adzan_once_it_is_corrected():
    with clock("08:15:00", "pico-p10", frame_ms=60000, rtc_error_s=7 * 3600) as sim:
        sim.run_until("12:40")
        early = len(sim.events_of("audio", action="play", track=1))
        set_by_hand(sim, -7 * 3600)
        sim.run(30)
        sim.power_cut(1)
        sim.run_until("19:10")
    calls = [event.time for event in sim.events_of("audio", action="play", track=1)]
    assert (early, [f"{at:%H:%M}" for at in calls[3:]]) == (3, ["15:21", "17:58", "19:08"])


def test_a_module_that_plays_but_never_answers_is_heard_out_and_stopped():
    changes = {"adzan_audio": False}
    with clock("11:53:00", changes=changes, frame_ms=60000, audio="no_reply", track_s=2400) as sim:
        sim.run_until("11:59:50")
        assert sim.probe()["relay"] and sim.probe()["playing"]
        sim.run_until("11:59:59")
        assert not sim.probe()["playing"]
    assert errors(sim) == ["audio missing"]


def test_the_button_silences_the_adzan_and_the_final_beeps():
    with clock("11:59:50", frame_ms=50, changes={"iqomah_min": {"zuhur": 4}}) as sim:
        sim.wait_for("buzzer", within_s=15)
        sim.press(0.2)
        sim.run(5)
        assert (len(sim.events_of("buzzer")), sim.probe()["playing"]) in ((1, 0), (1, None))
        sim.wait_for("buzzer", within_s=300)
        sim.press(0.2)
        sim.run(20)
    assert len(sim.events_of("buzzer")) == 2


def test_with_no_audio_module_the_panel_lights_and_the_buzzer_calls():
    with clock("11:59:00", audio="missing") as sim:
        sim.run(2)
        assert not sim.panel().dark
        sim.wait_for("buzzer", within_s=65)
        assert sim.evaluate("app.board.player.present") is False
        assert any("audio" in text for text in errors(sim))


@pytest.mark.parametrize(
    ("part", "target"),
    [
        ("wifi", "net import wifi"),
        ("sntp", "net import sntp"),
        ("web", "web import service"),
        ("audio", "hardware.dfplayer import Player"),
    ],
)
def test_a_part_that_crashes_is_restarted_and_the_clock_runs_on(part, target):
    prelude = f"""
from istiwa.{target} as Part
starts, _sound = 0, Part.run
async def _crash_three_times(*args):
    global starts
    starts += 1
    if starts <= 3:
        raise MemoryError
    await _sound(*args)
Part.run = _crash_three_times
"""
    with clock("11:59:30", prelude=prelude) as sim:
        call = sim.wait_for("buzzer", within_s=35)
        assert sim.evaluate("starts") == 4
    assert times([call])[0] in ("11:59:59", "12:00:00")
    assert (len(sim.events_of("boot")), errors(sim)) == (1, [f"{part} MemoryError()"] * 3)


@pytest.mark.parametrize("board", ["picow-p10", "esp32-p10"])
@pytest.mark.parametrize(
    ("name", "fault"),
    [("worship", "app.player.tick = None"), ("display", "app.display.frame = None")],
)
def test_the_watchdog_resets_a_clock_whose_essential_task_is_dead(board, name, fault):
    with clock("09:00:00", board) as sim:
        sim.run(30)
        sim.execute(fault)
        assert sim.wait_for("boot", within_s=30)["cause"] == "watchdog"
        sim.run(70)
        log = (sim.flash / "log.txt").read_text()
        assert not sim.panel().dark
    assert f"{name} stalled" in log
    assert log.count(" boot ") == 2 and "watchdog" in log


def test_a_spell_of_failures_does_not_make_the_adzan_late():
    with clock("11:59:50") as sim:
        sim.run_until("11:59:56")
        sim.execute(fail("player.tick.Player.tick", 6))
        call = sim.wait_for("buzzer", within_s=30)
    assert times([call])[0] in ("11:59:59", "12:00:00")


@pytest.mark.parametrize("method", ["display.view.View.round", "display.matrix.cell.fits"])
def test_a_failure_while_a_page_turns_leaves_nothing_stale_or_half_drawn(method):
    with clock("12:02:57") as sim:
        sim.run_until("12:02:59.500")
        sim.execute(fail(method, 1))
        sim.run(2)
        assert says(sim) == ["12:03", "IQOMAH", "6m59d"]
    assert errors(sim) == ["display MemoryError()"]


@pytest.mark.parametrize("method", ["store.files.State.__init__", "store.log.Log.fatal"])
def test_no_failure_at_boot_releases_the_watchdog(method):
    with clock("09:00:00", prelude=fail("app.App.__init__", 1) + fail(method, 1)) as sim:
        sim.run(10)
    assert [boot["cause"] for boot in sim.events_of("boot")] == ["power", "watchdog"]


def test_a_panel_whose_screen_failed_to_open_is_closed_before_the_next_try():
    with clock(
        "09:00:00", prelude=fail("display.matrix.screen.Screen.__init__", 1, "OSError(5)")
    ) as sim:
        sim.run(3)
        assert "09:00" in says(sim)
    assert errors(sim) == ["plan OSError(5,)"]


def test_a_clock_that_cannot_stay_up_does_not_wear_the_flash():
    with clock(
        "09:00:00", prelude=fail("display.matrix.screen.Screen.__init__", 99, "OSError(5)")
    ) as sim:
        sim.run(45)
        log = (sim.flash / "log.txt").read_text()
    assert len(sim.events_of("boot")) >= 5
    assert (len(sim.events_of("flash")), log.count(" fatal ")) == (1, 1) and "OSError(5" in log


@pytest.mark.parametrize("part", ["player.tick.Player", "display.matrix.screen.Screen"])
def test_stored_settings_reach_a_part_that_failed_to_take_them(part):
    with clock("11:58:50") as sim:
        sim.run(1)
        sim.execute(fail(part + ".configure", 2))
        save_settings(sim, {"correction_min": {"zuhur": -1}, "language": "en"})
        sim.run_until("11:59:00.700")
        assert (says(sim), len(sim.events_of("buzzer"))) == (["11:59", "ADHAN", "DHUHR"], 1)


@pytest.mark.parametrize("board", ["picow-p10", "esp32-p10", "pico-max7219"])
def test_ctrl_c_leaves_the_board_dark_silent_and_safe_from_the_watchdog(board):
    with clock("11:59:55", board) as sim:
        sim.wait_for("buzzer", within_s=10)
        sim.ctrl_c()
        sim.run(600)
        state = sim.probe()
        assert sim.panel().dark and not (state["buzzer"] or state["relay"] or state["playing"])
    assert len(sim.events_of("boot")) == 1


def test_a_corrupt_settings_file_is_reported_and_the_adzan_is_still_jakartas():
    with clock("11:59:00") as sim:
        sim.run(5)
        sim.power_off()
        path = sim.flash / "settings.json"
        path.write_bytes(path.read_bytes().replace(b"106.8", b"116.8"))
        sim.power_on()
        call = sim.wait_for("phase", phase="adzan", within_s=60)
        assert sim.evaluate("list(app.view.live)") == ["settings_restored"]
    assert (call["prayer"], errors(sim)) == ("zuhur", ["settings_restored"])


def test_settings_apply_without_a_reboot():
    with clock("09:00:00") as sim:
        sim.run(5)
        save_settings(sim, {"brightness_day": 10, "panels_wide": 3})
        sim.run(2)
        assert sim.evaluate("[app.board.panel.width, app.view.brightness]") == [96, 10]
    assert errors(sim) == []


def test_a_day_of_ramadan_writes_the_flash_at_most_ten_times():
    with Simulator(
        "picow-p10", provisioned(), start="2027-02-15T21:00+07:00", frame_ms=60000
    ) as sim:
        sim.run(3 * 3600)
        before = len(sim.events_of("flash"))
        sim.run(86400)
    assert sim.events_of("phase", phase="imsak")
    assert 6 <= len(sim.events_of("flash")) - before <= 10

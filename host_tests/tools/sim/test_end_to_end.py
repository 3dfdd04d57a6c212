"""The unmodified firmware on MicroPython, judged only by what reaches the wires."""

from datetime import date, datetime, timedelta

import pytest

from istiwa import settings as settings_store
from istiwa.hisab import PRAYERS, TIMES
from istiwa.hisab.schedule import Timetable
from istiwa_tools.boards import load_board
from istiwa_tools.build.fonts import read_text
from istiwa_tools.dates import to_day
from istiwa_tools.engine.suns import sun_named
from istiwa_tools.geo.zones import EPOCH
from istiwa_tools.sim import Simulator, provisioned
from support.board_arithmetic import BOARD, single

RADIO_BOARDS = ["esp32-p10", "esp32-max7219", "picow-p10"]
BOARDS = [*RADIO_BOARDS, "pico-max7219"]


def words(sim):
    frame = sim.panel()
    return read_text(frame.bitmap, frame.width, frame.height)


def ever_shows(sim, text, within_s):
    """A small panel takes turns between the time and other things."""
    for _ in range(within_s):
        if text in words(sim):
            return True
        sim.run(1)
    return False


@pytest.mark.parametrize("board", RADIO_BOARDS)
def test_a_new_rtc_is_set_from_the_time_server_and_the_time_is_shown(board):
    with Simulator(board, provisioned(), start="2027-03-09T09:41:00+07:00", rtc_lost=True) as sim:
        sim.run(1)
        assert "ATUR" in words(sim)
        written = sim.wait_for("rtc_set", within_s=40)
        assert sim.events_of("ntp")[0].time < written.time
        assert abs(written["error_s"]) < 0.05
        assert ever_shows(sim, "09:41", within_s=15)

        sim.set(wifi=False)
        sim.power_cut(3600)
        sim.run(0.5)
        assert "10:41" in words(sim)


@pytest.mark.parametrize("board", BOARDS)
def test_the_rtcs_time_is_shown_before_wifi_is_up_and_turns_on_the_minute(board):
    with Simulator(board, provisioned(), start="2027-03-09T21:58:56.400+07:00") as sim:
        sim.run(0.2)
        assert "21:58" in words(sim)
        assert not sim.events_of("wifi")
        sim.run_until("21:58:59.950")
        assert "21:58" in words(sim)
        sim.run_until("21:59:00.050")
        assert "21:59" in words(sim)


@pytest.mark.parametrize("board", BOARDS)
def test_each_of_the_five_times_sounds_once_within_a_second(board):
    # The schedule is worked in integers, so the coordinates are its only floats.
    settings = settings_store.updated(settings_store.defaults(), provisioned(final_beeps_s=0))
    settings |= {key: single(settings[key]) for key in ("latitude", "longitude")}
    day = to_day(date(2027, 6, 15))
    minutes = Timetable(settings, sun_named("full")).day(day).minutes
    assert list(BOARD.timetable(settings).day(day).minutes) == list(minutes)
    due = {name: EPOCH + timedelta(minutes=minutes[TIMES.index(name)]) for name in PRAYERS}

    with Simulator(
        board,
        settings,
        start="2027-06-15T00:00:00+07:00",
        frame_ms=60_000,
        rtc_error_s=-200 if board in RADIO_BOARDS else 0,
        rtc_ppm=2,
        ticks_ms=2**30 - 5 * 3_600_000,
    ) as sim:
        sim.run(86400)

    calls, quiet_since = [], EPOCH
    for event in sim.events:
        if event.name == "buzzer" and event.time - quiet_since > timedelta(seconds=1):
            calls.append(event.time)
        elif event.name == "buzzer_off":
            quiet_since = event.time
    assert len(calls) == 5
    for call, prayer in zip(calls, PRAYERS, strict=True):
        assert abs((call - due[prayer]).total_seconds()) < 1, prayer
    assert [event["prayer"] for event in sim.events_of("phase", phase="adzan")] == list(PRAYERS)
    assert len(sim.events_of("boot")) == 1
    assert not sim.events_of("console") and not sim.events_of("log", kind="error")


@pytest.mark.parametrize("kind", ["active", "passive"])
@pytest.mark.parametrize("active_low", [False, True])
def test_every_kind_of_buzzer_is_silent_until_the_adzan_and_blocks_nothing(kind, active_low):
    board = load_board("picow-p10")
    board["buzzer"] |= {"kind": kind, "active_low": active_low}
    with Simulator(board, provisioned(), start="2027-01-04T04:20:50+07:00") as sim:
        beep = sim.wait_for("buzzer", within_s=15)
        assert (
            abs((beep.time - datetime.fromisoformat("2027-01-04T04:21+07:00")).total_seconds()) < 1
        )
        sim.run(0.1)
        assert sim.probe()["buzzer"] and "ADZAN" in words(sim)
        sim.run(10)
        assert not sim.probe()["buzzer"]


@pytest.mark.parametrize(
    ("boot", "rtc_error_s", "sounds"),
    [("04:20:59.3", 0, True), ("04:21:00.9", -0.3, False), ("04:21:01.2", -0.3, False)],
)
def test_power_that_returns_around_the_adzan_never_makes_it_a_second_late(
    boot, rtc_error_s, sounds
):
    start = f"2027-01-04T{boot}+07:00"
    with Simulator("esp32-p10", provisioned(), start=start, rtc_error_s=rtc_error_s) as sim:
        sim.run(5)
    assert sim.events_of("phase", phase="adzan")
    assert bool(sim.events_of("buzzer")) == sounds


def test_a_stalled_timer_scan_goes_dark_and_never_holds_a_row():
    with Simulator("esp32s3-p10", provisioned(), every_scan=True) as sim:
        sim.run(1)
        for step in range(4):  # so that the stall begins at different points of a phase
            sim.run(0.1 + step * 0.0003)
            assert not sim.panel().dark
            sim.stall(0.5)
            assert sim.panel().dark
        sim.run(0.1)
        assert "04:00" in words(sim)
        probe = sim.probe()
        assert 0 < probe["longest_lit_us"] <= 1250
        assert probe["ghosts"] == 0


def test_the_panel_model_would_show_a_row_that_is_held():
    held_row = """
from machine import SPI, Pin
SPI(2, 4_000_000, sck=Pin(18), mosi=Pin(23), miso=None).write(bytes(32))
Pin(26, Pin.OUT, value=1)
Pin(25, Pin.OUT, value=1)
"""
    with Simulator("esp32-p10", script=held_row, every_scan=True) as sim:
        sim.run(0.01)
        sim.stall(0.5)
        assert sim.panel().text().count("#") == 64 * 4
        assert sim.probe()["longest_lit_us"] > 500_000


def test_the_rp2040_keeps_scanning_while_its_cpu_is_stuck():
    with Simulator("picow-p10", provisioned()) as sim:
        sim.run(1)
        sim.stall(5)
        assert "04:00" in words(sim)
        probe = sim.probe()
        assert probe["longest_lit_us"] <= 1000
        assert probe["ghosts"] == 0


@pytest.mark.parametrize("board", ["esp32-p10", "picow-p10"])
def test_skipping_scans_changes_nothing_that_is_seen(board):
    seen = []
    for every_scan in (False, True):
        with Simulator(board, provisioned(), every_scan=every_scan) as sim:
            sim.run(1.5)
            seen.append(sim.panel())
    assert seen[0] == seen[1]
    assert not seen[0].dark

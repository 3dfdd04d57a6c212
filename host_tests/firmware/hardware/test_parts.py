"""Buzzer, relay, button, DFPlayer and watchdog on MicroPython, against the simulator's chips."""

import pytest

from istiwa_tools.boards import board_text, load_board
from istiwa_tools.sim import Simulator

EACH_CHIP = ["esp32-p10", "esp32s3-p10", "pico-p10", "pico2-p10"]
RUN = """
import asyncio
from istiwa.hardware import wiring
board = wiring.open_board()
player, presses, logged = board.player, [], []

class Log:
    def add(self, kind, text):
        logged.append(text)

async def main():
    asyncio.create_task(player.run(Log()))
    while True:
        if pressed := board.button.poll():
            presses.append(pressed)
        await asyncio.sleep_ms(33)

asyncio.run(main())
"""


def started(name="esp32-p10", parts=None, seconds=4, **conditions):
    board = load_board(name)
    for part, changes in (parts or {}).items():
        board[part] |= changes
    sim = Simulator(board, script=RUN, **conditions)
    sim.run(seconds)
    return sim


def do(sim, source, then_s):
    sim.execute(source)
    sim.run(then_s)


@pytest.mark.parametrize("active_low", [False, True])
@pytest.mark.parametrize("kind", ["active", "passive"])
def test_outputs_start_off_switch_and_end_off(kind, active_low):
    polarity = {"active_low": active_low}
    with started(parts={"buzzer": polarity | {"kind": kind}, "relay": polarity}) as sim:
        assert not sim.events_of("buzzer")
        assert not sim.events_of("relay", closed=True)
        do(sim, "board.buzzer.on(); board.relay.on(); player.play(3)", 1)
        assert all(sim.probe()[part] for part in ("buzzer", "relay", "playing"))
        do(sim, "board.shut_down()", 0.1)
        assert not any(sim.probe()[part] for part in ("buzzer", "relay", "playing"))


def test_a_part_that_cannot_be_opened_is_reported_and_the_rest_work():
    with started("pico-p10", {"rtc": {"bus": 1}}) as sim:
        assert sim.evaluate("[board.rtc, player.present]") == [None, True]
        assert sim.evaluate("wiring.open_parts(board)")[0].startswith("rtc ValueError")


@pytest.mark.parametrize(
    ("seconds", "expected"), [(0.01, []), (0.1, [1]), (2.9, [1]), (3.2, [1, 2]), (30, [1, 2, 3])]
)
def test_the_button_reports_each_stage_once(seconds, expected):
    with started(ticks_ms=2**30 - 6000) as sim:  # the ticks wrap during the hold
        for _ in range(2):
            sim.press(seconds)
            sim.run(0.5)
        assert sim.evaluate("presses") == expected * 2
        for _ in range(3):
            sim.press(0.1)
        assert sim.evaluate("presses")[-3:] == [1, 4, 1]  # the second came soon after the first


def test_a_button_stuck_since_power_on_does_nothing():
    with started(button=True, seconds=15) as sim:
        assert sim.evaluate("presses") == []


@pytest.mark.parametrize(("audio", "checksum"), [("ok", 1), ("no_ack", 1), ("no_checksum", 0)])
def test_a_track_plays_at_its_volume_until_its_end(audio, checksum):
    with started(parts={"audio": {"checksum": checksum}}, audio=audio, track_s=20) as sim:
        assert sim.evaluate("player.present")
        do(sim, "player.set_volume(0); player.play(300)", 0.5)
        assert [(e["track"], e["volume"]) for e in sim.events_of("audio", action="play")] == [
            (300, 0)
        ]
        do(sim, "player.set_volume(12)", 19)
        assert (sim.evaluate("player.playing"), sim.probe()["volume"]) == (True, 12)
        sim.run(1.2)
        assert not sim.evaluate("player.playing")


def test_one_tracks_doubled_end_does_not_end_the_next():
    with started(track_s=10) as sim:
        do(sim, "player.play(1)", 10.05)
        do(sim, "player.play(2)", 8)
        assert sim.evaluate("player.playing")
        do(sim, "player.stop()", 0.3)
        assert not sim.probe()["playing"]


@pytest.mark.parametrize("start_s", [1.5, 3, 4])
@pytest.mark.parametrize("audio", ["ok", "clone", "no_reply"])
def test_a_track_asked_for_while_the_module_starts_is_not_lost(audio, start_s):
    with started(seconds=0.2, audio=audio, audio_start_s=start_s) as sim:
        do(sim, "player.play(5)", 6)
        assert [event["track"] for event in sim.events_of("audio", action="play")] == [5]
        sim.run(120)  # nor is it cut short by a look at the card
        assert sim.evaluate("player.playing") and sim.probe()["playing"] == 5


def test_a_clone_that_rests_in_state_2_is_seen_to_end():
    with started(audio="clone", track_s=10) as sim:
        do(sim, "player.play(1)", 9)
        assert sim.evaluate("player.playing")
        sim.run(8)
        assert not sim.evaluate("player.playing")


@pytest.mark.parametrize("at_start", [True, False])
def test_a_missing_card_is_found_unasked_and_logged_once(at_start):
    with started(audio="no_card" if at_start else "ok", seconds=7) as sim:
        assert sim.evaluate("player.problem") == ("no_card" if at_start else "")
        sim.set(audio="no_card")
        sim.run(200)
        assert sim.evaluate("[player.problem, logged]") == ["no_card", ["audio no_card"]]
        sim.set(audio="ok")
        sim.run(65)
        assert sim.evaluate("[player.problem, player.present]") == ["", True]
        assert not sim.events_of("audio", action="play")


def test_a_missing_track_is_named_until_another_plays():
    with started(missing_tracks=[7]) as sim:
        do(sim, "player.play(7)", 1)
        do(sim, "player.stop()", 130)
        assert sim.evaluate("[player.problem, logged]") == ["no_track", ["audio no_track 7"]]
        do(sim, "player.play(8)", 1)
        assert sim.evaluate("[player.problem, player.playing]") == ["", True]


def test_a_track_does_not_wait_for_a_look_at_the_card():
    with started(audio="no_reply", seconds=66) as sim:  # in the second look, which gets no answer
        do(sim, "player.play(5)", 0.3)
        assert sim.probe()["playing"] == 5


def test_a_stop_at_once_after_play_leaves_silence():
    with started() as sim:
        do(sim, "player.play(5)", 0.05)
        do(sim, "player.stop()", 1)
        assert not sim.events_of("audio", action="play")


@pytest.mark.parametrize(("audio", "track", "within_s"), [("ok", 10000, 1), ("no_card", 1, 6)])
def test_a_track_that_cannot_play_ends(audio, track, within_s):
    with started(audio=audio, seconds=7) as sim:
        do(sim, f"player.play({track})", within_s)
        assert sim.evaluate("[player.playing, player.present]") == [False, True]


def test_a_module_that_is_missing_then_fitted_then_hung():
    with started(audio="missing", seconds=10) as sim:
        assert sim.evaluate("player.present") is False
        sim.set(audio="ok")
        do(sim, "player.play(1)", 2)
        assert sim.evaluate("[player.playing, player.present]") == [True, True]
        sim.set(audio="missing")
        sim.run(12)
        assert sim.evaluate("[player.playing, player.present]") == [False, False]


@pytest.mark.parametrize("name", EACH_CHIP)
def test_the_watchdog_bites_unless_fed_or_released(name):
    with started(name) as sim:
        assert sim.evaluate("board.reset_cause()") == "power"
        do(sim, "board.start_watchdog()", 7)
        do(sim, "board.feed()", 7)
        assert len(sim.events_of("boot")) == 1
        sim.run(3)
        assert sim.evaluate("board.reset_cause()") == "watchdog"
        do(sim, "board.start_watchdog(); board.shut_down()", 120)
        assert len(sim.events_of("boot")) == 2


@pytest.mark.parametrize("name", EACH_CHIP)
def test_a_stuck_i2c_bus_stalls_the_loop_for_less_than_a_frame(name):
    with started(name, seconds=0.1, i2c="stuck") as sim:
        sim.execute(
            "import time\nfrom istiwa.timekeeping.rtc import driver\n"
            "began = time.ticks_ms()\ntry:\n driver(board.rtc).read()\n"
            "except OSError:\n stalled_ms = time.ticks_diff(time.ticks_ms(), began)"
        )
        assert 0 < sim.evaluate("stalled_ms") <= 20


@pytest.mark.parametrize("name", ["esp32-p10", "esp32s3-p10"])
def test_an_esp32_runs_at_its_full_speed(name):
    with started(name, seconds=0.1) as sim:
        assert sim.evaluate("__import__('machine').freq()") == 240_000_000


@pytest.mark.parametrize("name", ["esp32-p10", "esp32-max7219"])
def test_a_gps_leaves_the_psram_and_the_panel_their_pins(name, tmp_path):
    text = board_text(name).replace("tx = 17\nrx = 16", "tx = 13\nrx = 14")
    (tmp_path / "b.toml").write_text(f"psram = true\n{text}[gps]\nrx = 35\n")
    with started(tmp_path / "b.toml", seconds=2) as sim:
        do(sim, "panel = wiring.open_panel(board); panel.fill(1); panel.show()", 0.1)
        assert sim.evaluate("board.gps_uart.any()") and set(sim.panel().bitmap) == {255}

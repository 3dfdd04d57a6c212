import json
import re
import sys
from types import SimpleNamespace

import pytest

from istiwa import VERSION
from istiwa.store.files import unseal
from istiwa_tools.boards import load_board
from istiwa_tools.build.tree import build_tree
from istiwa_tools.sim.interpreter import architecture
from support.mosque import seal
from support.serial_board import image_of


@pytest.fixture
def doctor(cli):
    def run(board, *words):
        status, out, err = cli("doctor", "--port", board.port, *words)
        assert err == ""
        lines = {line[:10].strip(): line[10:] for line in out.splitlines()}
        faults = [label for label, text in lines.items() if text.startswith("FAULT")]
        assert status == bool(faults)
        return lines, faults

    return run


def test_a_healthy_clock(first_deploy, clock, doctor):
    state = unseal(first_deploy.files["state.json"])
    state["time"] |= {"drift_ppb": 1500, "learned_s": 3_000_000}
    board = clock(image_of({"state.json": seal(state)}, base=first_deploy.image), rtc_error_s=2.5)
    lines, faults = doctor(board)
    assert faults == []
    assert lines["Version"] == lines["Running"] == f"Istiwa {VERSION}"
    assert (lines["RTC"], lines["Audio"]) == ("DS3231 found", "DFPlayer found")
    assert lines["Drift"].startswith("+1.50 ppm (+47 s a year)")
    ahead_s = float(re.search(r"([\d.]+) s ahead", lines["Time"])[1])
    assert ahead_s == pytest.approx(2.5 - 1.5e-6 * 4 * 3600, abs=0.03)
    assert lines[""].endswith(f"boot {VERSION} power")  # it was still in RAM
    assert abs(board.ask("rtc_error_s") - 2.5) < 0.01  # looking changed nothing
    board.run(2)
    assert not board.ask("panel").dark


def test_a_wrong_time_is_a_fault_that_set_time_cures(clock, doctor):
    board = clock(rtc_error_s=-420)
    lines, faults = doctor(board)
    assert faults == ["Time"] and "7.0 min behind" in lines["Time"]
    assert doctor(board, "--set-time")[1] == []
    assert abs(board.ask("rtc_error_s")) < 0.02


def test_a_dead_battery_and_a_missing_player(clock, doctor):
    lines, faults = doctor(clock(rtc_lost=True, audio="missing"))
    assert faults == ["RTC", "Time", "Audio"]
    assert "replace its battery" in lines["RTC"] and "RX on pin 16" in lines["Audio"]


def test_a_missing_rtc_a_stuck_button_and_a_gps(first_deploy, plug, doctor, tmp_path):
    spec = load_board("picow-p10") | {"gps": {"rx": 5, "baud": 9600, "bus": 1}}
    image = image_of({"istiwa-a/board.json": json.dumps(spec).encode()}, base=first_deploy.image)
    lines, faults = doctor(plug(spec, image, i2c="missing", button=True), "--set-time")
    assert faults == ["Files", "RTC", "Time", "Button"]
    assert "SDA on pin 20" in lines["RTC"] and "the time is not set" in lines["Warning"]
    assert lines["GPS"] == "receiver heard"


@pytest.mark.parametrize(
    ("parts", "fault", "says"),
    [
        ({"radio": False}, True, "can never know the time"),
        ({}, True, "add Wi-Fi or an RTC"),
        ({"gps": {"rx": 5, "baud": 9600, "bus": 1}}, False, "fetched after each start"),
    ],
)
def test_with_no_rtc_something_must_give_the_time(first_deploy, plug, doctor, parts, fault, says):
    spec = load_board("picow-p10") | parts
    del spec["rtc"]
    image = image_of({"istiwa-a/board.json": json.dumps(spec).encode()}, base=first_deploy.image)
    lines, faults = doctor(plug(spec, image))
    assert ("Time" in faults) == fault and says in lines["Time"]


def test_damaged_code_is_named(first_deploy, clock, doctor):
    lines, faults = doctor(clock(image_of({"istiwa-a/bundle.mpy": None}, base=first_deploy.image)))
    assert faults == ["Files", "Code", "Running"]
    assert "bundle.mpy" in lines["Files"] and "ImportError" in lines["Running"]


def test_a_board_without_the_clock(plug, doctor, cli, tmp_path):
    board = plug("esp32-p10")
    assert "run `istiwa deploy`" in doctor(board)[0]["Version"]
    status, _, err = cli("backup", tmp_path / "a.json", "--port", board.port)
    assert status == 2 and "not installed" in err


def test_the_self_test_shows_each_picture_and_tries_each_output(clock, doctor, monkeypatch):
    board = clock()
    seen, answers = [], iter(["\n", "y\n", "tidak\n", "ya\n", "\n"])

    def look_and_answer():
        board.run(0.1)
        seen.append(board.ask("panel"))
        return next(answers)

    monkeypatch.setattr(
        sys, "stdin", SimpleNamespace(isatty=lambda: True, readline=look_and_answer)
    )
    monkeypatch.setattr("builtins.print", lambda *a, end="", p=print, **k: p(*a, **k))  # the echo
    earlier = len(board.sim.events)
    lines, faults = doctor(board, "--self-test")
    assert faults == ["Buzzer"] and "check pin 18" in lines["Buzzer"]

    rows = seen[0].text().splitlines()
    assert rows[0] == rows[15] == "#" * 64
    assert rows[3][:16] == rows[3][32:48] == "#.........#....."  # the arrows' tips
    assert [row[16:32] for row in rows] != [row[48:] for row in rows]  # their numbers
    assert set(seen[1].bitmap) == {255} and 0 < seen[1].brightness < 10

    events = board.sim.events[earlier:]
    assert sum(event.name == "buzzer" for event in events) == 3
    assert [event["closed"] for event in events if event.name == "relay"] == [True, False] * 3
    played = [e for e in events if e.matches("audio", {"action": "play"})]
    assert [e["track"] for e in played if e["volume"]] == [3]
    probe = board.ask("probe")
    assert not (probe["buzzer"] or probe["relay"] or probe["playing"])


def test_the_self_test_needs_no_terminal_and_notices_a_missing_card(clock, doctor, monkeypatch):
    monkeypatch.setattr("istiwa_tools.device.self_test.LOOK_S", 0)
    lines, faults = doctor(clock(audio="no_card"), "--self-test")
    assert faults == ["Audio", "Card"] and "/mp3/0003.mp3 did not play" in lines["Audio"]
    assert "fit a FAT32 microSD card" in lines["Card"]


def test_missing_tracks_are_found_without_a_sound(clock, doctor):
    board = clock(missing_tracks=[2, 4, 9])
    lines, faults = doctor(board)
    assert faults == ["Card"] and "lacks /mp3/0002.mp3, /mp3/0004.mp3: " in lines["Card"]
    tried = board.sim.events_of("audio", action="play")
    assert [(event["track"], event["volume"]) for event in tried] == [(1, 0), (3, 0)]
    assert not board.sim.events_of("relay", closed=True) and not board.ask("probe")["playing"]


def test_it_says_why_an_esp32s_colour_panel_is_dark(plug, doctor):
    files = build_tree(load_board("esp32-hub75"), architecture())
    board = plug("esp32-hub75", image_of(files, blocks=512), dma="shorted")
    board.run(2)
    lines, faults = doctor(board)
    assert faults == ["Settings", "Scan"]  # it has no place yet
    assert "DMA reads back wrong on GPIO 4, so the panel stays dark" in lines["Scan"]
    assert lines["Running"] == f"Istiwa {VERSION}" and board.ask("panel").dark

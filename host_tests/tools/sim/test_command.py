import json
import os
import pty
import select
import subprocess
import sys
from datetime import datetime

import pytest
from PIL import Image

from istiwa_tools.sim import Frame, interpreter
from istiwa_tools.sim.options import parse_duration
from istiwa_tools.sim.terminal import draw

BEFORE_SUBUH = ("--start", "2027-01-04T04:15")


def events(cli, *words, length="10m"):
    status, out, _ = cli("sim", "--headless", "--for", length, "--events", "-", *words)
    assert status == 0
    return [json.loads(line) for line in out.splitlines()]


def named(found, name):
    return [event for event in found if event["event"] == name]


def test_headless_events_have_true_local_times_and_follow_the_timetable(cli):
    where = ("--place", "makassar", "--method", "muhammadiyah")
    _, table, _ = cli("times", *where, "--date", "2027-01-04", "--format", "csv")
    subuh = datetime.fromisoformat(f"2027-01-04T{table.split()[1].split(',')[2]}+08:00")
    found = events(cli, *where, "--start", "2027-01-03T20:00Z", length="1h30m")
    assert found[0] == {"time": "2027-01-04T04:00:00.000+08:00", "event": "boot", "cause": "power"}
    [adzan] = [event for event in found if event.get("phase") == "adzan"]
    assert adzan["prayer"] == "subuh"
    for event in (adzan, named(found, "buzzer")[0]):
        assert abs((datetime.fromisoformat(event["time"]) - subuh).total_seconds()) < 1


@pytest.mark.parametrize(
    ("flags", "sounds"),
    [
        (["--no-network"], True),
        (["--rtc-lost"], True),
        (["--no-network", "--rtc-lost"], False),
        (["--first-boot"], False),
    ],
)
def test_the_adzan_sounds_only_on_a_time_that_came_from_somewhere(cli, flags, sounds):
    start = ("--start", "2027-01-04T04:15+07:00")
    assert bool(named(events(cli, *start, *flags), "buzzer")) == sounds


def test_the_offset_of_events_follows_daylight_saving(cli):
    marseille = ("--lat", "43.3", "--lon", "5.4", "--tz", "Europe/Paris", "--method", "mwl")
    found = events(cli, *marseille, "--start", "2021-10-31T01:30", length="3h")
    assert (found[0]["time"][-6:], named(found, "ntp")[-1]["time"][-6:]) == ("+02:00", "+01:00")


def test_a_settings_file_brings_its_own_wifi_and_servers(cli, tmp_path):
    path = tmp_path / "masjid.json"
    given = {"wifi_ssid": "Al-Ikhlās", "wifi_password": "rahasia123", "ntp_servers": ["a.test"]}
    path.write_text(json.dumps({"format": 1, "buzzer": False} | given))
    found = events(cli, "--settings", path, *BEFORE_SUBUH)
    assert {event["server"] for event in named(found, "ntp")} == {"a.test"}
    assert not named(found, "buzzer")


def test_an_elevation_can_be_added_to_a_settings_files_place(cli, tmp_path):
    path = tmp_path / "masjid.json"
    path.write_text('{"format": 1, "place": "Kota Bandung", "method": "hambali"}')
    assert named(events(cli, "--settings", path, "--elevation", "300", length="1s"), "boot")


def test_pictures_are_saved_and_events_can_go_to_a_file(cli, tmp_path):
    png, gif, log = tmp_path / "a.png", tmp_path / "a.gif", tmp_path / "a.jsonl"
    outputs = ("--png", png, "--gif", gif, "--events", log)
    done = cli("sim", "--headless", "--for", "20s", "--speed", "10", *BEFORE_SUBUH, *outputs)
    assert done[:2] == (0, "")
    with Image.open(png) as picture, Image.open(gif) as film:
        assert picture.width > 3 * picture.height and picture.getchannel("R").getextrema()[1] > 150
        assert film.n_frames > 5
    assert json.loads(log.read_text().splitlines()[0])["event"] == "boot"


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ("--headless", "needs --for"),
        ("--for soon", "can't read --for"),
        ("--for 10ms", "can't read --for"),
        ("--for 0", "more than nothing"),
        ("--speed 0", "--speed"),
        ("--speed nan", "--speed"),
        ("--start 2027-02-30", "day is out of range"),
        ("--start 04:00", "2027-01-04T04:00"),
        ("--start 1999-01-01", "2020 to 2099"),
        ("--board uno", "uno"),
        ("--method guess", "guess"),
        ("--lat 95 --lon 100 --tz 7", "95"),
        ("--first-boot --place bandung", "--first-boot"),
        ("--gif a.gif", "--headless"),
        ("--headless --for 1h --gif a.gif", "120 s"),
        ("--png no/such/a.png", "no/such/a.png"),
        ("--events .", "can't write"),
        ("--port 70000", "--port"),
    ],
)
def test_bad_input_gets_one_line_and_status_2(cli, words, cause):
    status, out, err = cli("sim", *words.split())
    assert (status, out, err.count("\n")) == (2, "", 1)
    assert cause in err


@pytest.mark.skipif(sys.platform != "linux", reason="needs /dev/full")
def test_a_full_disk_gets_one_line(cli):
    status, _, err = cli("sim", "--headless", "--for", "1s", "--events", "/dev/full")
    assert (status, err.count("\n")) == (2, 1) and "disk is full" in err


@pytest.mark.parametrize(
    ("text", "seconds"), [("90", 90), ("10m", 600), ("1,5H", 5400), ("1d 2h3s", 93603)]
)
def test_durations(text, seconds):
    assert parse_duration(text).total_seconds() == seconds


@pytest.mark.parametrize("program", ["no-such-program", sys.executable])
def test_a_micropython_variable_that_names_something_else_is_bad_input(cli, monkeypatch, program):
    monkeypatch.setenv("MICROPYTHON", program)
    status, _, err = cli("sim", "--headless", "--for", "1s")
    assert status == 2 and f"MICROPYTHON={program}" in err


def test_the_micropython_variable_is_honoured(monkeypatch, tmp_path):
    (tmp_path / "mine").symlink_to(interpreter.micropython_path())
    monkeypatch.setenv("MICROPYTHON", str(tmp_path / "mine"))
    assert interpreter.micropython_path() == tmp_path / "mine"


def test_the_panel_is_drawn_as_large_as_the_terminal_allows():
    frame = Frame(b"\x80" + bytes(6) + b"\x01", 8, 8, 100)
    assert "".join(draw(frame, 16, 8)).count("●") == 2
    assert draw(frame, 8, 4, colour=False) == ["▀" + " " * 7, " " * 8, " " * 8, " " * 7 + "▄"]
    assert draw(frame, 7, 4, colour=False) == ["⠁⠀⠀⠀", "⠀⠀⠀⢀"]


def test_live_in_a_terminal_the_keys_work_and_the_screen_is_given_back():
    ours, theirs = pty.openpty()
    command = [sys.executable, "-m", "istiwa_tools", "sim", "--port", "0", "--speed", "5"]
    with subprocess.Popen(
        [*command, "--start", "2027-01-04T12:13"], stdin=theirs, stdout=theirs
    ) as process:

        def expect(text, then_type):
            seen = b""
            while text.encode() not in seen:
                assert select.select([ours], [], [], 120)[0], seen[-2000:].decode(errors="replace")
                seen = seen[-4000:] + os.read(ours, 4000)
            os.write(ours, then_type)

        try:
            expect("dark on purpose during prayer", then_type=b"")
            expect("http://127.0.0.1:", then_type=b"h")
            expect("Hotspot", then_type=b"j")
            expect("phase adzan asar", then_type=b"q")
            expect("\x1b[?1049l", then_type=b"")
            assert process.wait(120) == 0
        finally:
            process.kill()
            os.close(ours)
            os.close(theirs)


def test_live_into_a_pipe_prints_the_address_and_the_panel(cli):
    status, out, _ = cli("sim", "--for", "10s", "--speed", "8", "--port", "0", *BEFORE_SUBUH)
    assert status == 0
    assert "http://127.0.0.1:" in out and "██" in out and "istiwa: up" in out

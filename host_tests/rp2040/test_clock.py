"""The whole firmware on the emulated Pico."""

import csv
import json
import subprocess
import sys
from datetime import UTC, datetime, timedelta

import pytest

from istiwa_tools.build.fonts import read_text
from support.boards import board_with
from support.mosque import jakarta
from support.pico import Pico
from support.pico_clock import flashed, wib
from support.pico_parts import DS3231, Max7219, is_high, on_edge, p10_now

pytestmark = [pytest.mark.rp2040, pytest.mark.timeout(3600)]


@pytest.fixture
def maghrib(cli):
    _, table, _ = cli("times", "--place", "jakarta", "--date", "2027-01-04", "--format", "csv")
    return wib("2027-01-04T" + next(csv.DictReader(table.splitlines()))["maghrib"])


def buzzer_starts(pico, board):
    """A list that fills with the RTC's time at each rise of the pin."""
    starts = []
    on_edge(pico, board["buzzer"]["pin"], lambda high: high and starts.append(pico.rtc.now()))
    return starts


def test_the_rtc_gives_the_time_and_the_buzzer_sounds_on_the_minute(image, maghrib):
    board = board_with("pico-p10")
    pico = flashed(image, board, jakarta(), maghrib - timedelta(seconds=6))
    starts = buzzer_starts(pico, board)
    pico.expect("istiwa: up")
    pico.run(0.5)
    before = maghrib - timedelta(minutes=1)
    assert f"{before:%H:%M}" in read_text(p10_now(pico, board["panel"]), 64, 16)
    pico.expect("istiwa: phase adzan maghrib", 10)
    pico.run(0.5)
    assert timedelta(0) <= starts[0] - maghrib < timedelta(seconds=1)

    # A power cut just after must not sound it again.
    pico.power_cycle()
    starts.clear()
    pico.expect("istiwa: phase adzan maghrib")
    pico.run(2)
    assert not starts


def test_the_max7219_board_shows_the_time_and_sounds_its_tone(image, maghrib):
    board = board_with("pico-max7219")
    settings = jakarta(tartil_min={"maghrib": 0}, tarhim_min={"maghrib": 0})
    pico = flashed(image, board, settings, maghrib - timedelta(seconds=5))
    wall, starts = Max7219(pico, board["panel"]), buzzer_starts(pico, board)
    pico.expect("istiwa: up")
    pico.run(0.5)
    assert f"{maghrib - timedelta(minutes=1):%H:%M}" in read_text(wall.picture(), 32, 8)
    assert pico.run(10, until=lambda: len(starts) > 100)
    assert timedelta(0) <= starts[0] - maghrib < timedelta(seconds=1)
    assert 100 / (starts[100] - starts[0]).total_seconds() == pytest.approx(2700, rel=0.02)


def test_with_no_rtc_answering_the_clock_asks_for_the_time(image):
    board = board_with("pico-p10", wide=4)
    pico = flashed(image, board, jakarta())
    pico.expect("istiwa: up")
    pico.run(0.5)
    assert "ATUR" in read_text(p10_now(pico, board["panel"]), 128, 16)


def test_ctrl_c_darkens_the_panel_and_releases_the_watchdog(image):
    board = board_with("pico-p10")
    pico = flashed(image, board, jakarta(), wib("2027-01-04T09:00"))
    pico.expect("istiwa: up")
    pico.run(1)
    pico.execute("mark = 1")
    pico.run(30)
    assert not is_high(pico, board["panel"]["oe"])
    assert pico.evaluate("print(mark)") == 1


@pytest.mark.parametrize(
    ("script", "cause"),
    [("board.start_watchdog()", "watchdog"), ("board.start_watchdog()\nmachine.reset()", "reset")],
)
def test_the_reset_cause_tells_a_hang_from_a_restart(image, script, cause):
    opening = "import machine\nfrom istiwa.hardware import wiring\nboard = wiring.open_board()\n"
    pico = flashed(image, board_with("pico-p10"), starts=False)
    assert pico.execute(opening + "print(board.reset_cause())") == "power\n"
    pico.start(script)
    pico.run(9)
    assert pico.execute(opening + "print(board.reset_cause())") == cause + "\n"


def deploy(port, *words):
    command = [sys.executable, "-m", "istiwa_tools", "deploy", "--board", "pico-p10", *words]
    done = subprocess.run([*command, "--port", port], capture_output=True, encoding="utf-8")
    assert done.returncode == 0, done.stdout + done.stderr
    assert "Running" in done.stdout
    return done.stdout


def test_deploy_installs_the_clock_and_a_second_deploy_keeps_the_settings(image):
    board = board_with("pico-p10")
    pico = Pico(image)
    rtc = DS3231(pico, board["rtc"], datetime(2000, 1, 1, tzinfo=UTC), stopped=True)
    pico.run(1)
    began = datetime.now(UTC)
    with pico.serial_port() as port:
        deploy(port, "--place", "Kota Makassar", "--method", "muhammadiyah")
    assert began <= rtc.now() <= datetime.now(UTC)
    first = pico.read_file("settings.json")
    assert json.loads(first)["method"] == "muhammadiyah"

    with pico.serial_port() as port:  # this time over a running clock and its watchdog
        assert "Makassar" in deploy(port)
    assert pico.read_file("settings.json") == first

    rtc.set((began + timedelta(days=2)).replace(hour=1, minute=23, second=10))  # between prayers
    pico.power_cycle()
    pico.expect("istiwa: up")
    pico.run(0.5)
    assert "09:23" in read_text(p10_now(pico, board["panel"]), 64, 16)

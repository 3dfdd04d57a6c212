"""From January 2034 the seconds since 2000 no longer fit a board's small integer."""

import csv
from datetime import timedelta

import pytest

from istiwa_tools.build.fonts import read_text
from support.boards import board_with
from support.mosque import jakarta
from support.pico_clock import flashed, wib
from support.pico_parts import is_high, p10_now

pytestmark = [pytest.mark.rp2040, pytest.mark.timeout(3600)]


@pytest.mark.parametrize("date", ["2036-02-08", "2099-12-31"])
def test_the_idle_panel_and_the_adzan_are_right(image, cli, date):
    _, table, _ = cli("times", "--place", "jakarta", "--date", date, "--format", "csv")
    isya = wib(date + "T" + next(csv.DictReader(table.splitlines()))["isya"])
    board = board_with("pico-p10")
    settings = jakarta(tartil_min={"isya": 0}, tarhim_min={"isya": 0})
    pico = flashed(image, board, settings, isya - timedelta(seconds=14))
    pico.expect("istiwa: up")
    pico.run(11)
    shown = read_text(p10_now(pico, board["panel"]), 64, 16).splitlines()
    assert f"{isya - timedelta(minutes=1):%H:%M}" in shown
    assert {"2036-02-08": "8 FEB", "2099-12-31": "31 DES"}[date] in shown
    pico.expect("istiwa: phase adzan isya", 5)
    pico.run(0.4)
    assert is_high(pico, board["buzzer"]["pin"])
    assert timedelta(0) <= pico.rtc.now() - isya < timedelta(seconds=1)

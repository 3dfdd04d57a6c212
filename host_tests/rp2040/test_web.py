"""The page's requests with a board's stack, speed and integers. `-s` shows the figures."""

from pathlib import Path
from pprint import pp

import pytest

from support.boards import board_with
from support.mosque import jakarta
from support.pico_clock import flashed, wib

pytestmark = [pytest.mark.rp2040, pytest.mark.timeout(3600)]


def test_no_request_stalls_the_loop(image):
    pico = flashed(image, board_with("picow-p10"), jakarta(), wib("2027-01-04T09:00"), starts=False)
    found = pico.evaluate(Path(__file__).with_name("web_requests.py").read_text())
    pp(found)
    assert {status for status, _, _ in found.values()} == {200}
    assert max(max(stalls.values(), default=0) for _, stalls, _ in found.values()) <= 30

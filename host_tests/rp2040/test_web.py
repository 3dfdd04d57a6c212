"""The page's requests with a board's stack, heap and integers. `-s` shows the figures."""

from pathlib import Path
from pprint import pp

import pytest

from support.boards import board_with
from support.mosque import jakarta
from support.pico_clock import flashed

pytestmark = [pytest.mark.rp2040, pytest.mark.timeout(3600)]


def test_requests_are_served_and_their_code_leaves_the_heap_again(image):
    full_log = b"2027-01-01T00:00:00Z sync sntp stepped 12 ms\n" * 88
    files = {"log.old": full_log, "log.txt": full_log}
    pico = flashed(image, board_with("picow-p10"), jakarta(), starts=False, files=files)
    replies, heap_bytes = pico.evaluate(Path(__file__).with_name("web_requests.py").read_text())
    pp((replies, heap_bytes))
    assert {status for status, _ in replies.values()} == {200}
    assert {name for name, (_, stall_ms) in replies.items() if stall_ms > 30} <= {"restore"}
    assert replies["restore"][1] <= 38  # a known miss: see docs/performance.md
    assert heap_bytes["idle again"] < 20_000
    assert heap_bytes["after editing"] < 29_000
    assert heap_bytes.pop("during save ten dated") < 54_000
    assert heap_bytes.pop("during restore") < 60_000
    assert max(heap_bytes.values()) < 48_500

"""`make heap` can fail: each fault is planted in the shipped build, and must be found."""

import pytest

from heap import check, interpreter, life
from heap.board import KB, Failure
from heap.life import Life
from istiwa_tools import paths
from istiwa_tools.sim import provisioned

pytestmark = pytest.mark.skipif(not interpreter.possible(), reason=interpreter.NEEDS)

BOARD = check.largest("esp32-p10")
ROOMY_KB = 300
LEAK = """
import socket
kept, plain = [], socket.socket.accept
def accept(self):
    kept.append(bytes(100))
    return plain(self)
socket.socket.accept = accept
"""


def planted(fault):
    return {"main.py": fault.encode() + b"\n" + paths.MAIN.read_bytes()}


def test_the_firmware_has_the_cap_and_no_more():
    fill = (
        "import time\nheld = None\ntry:\n while 1: held = [held]\nexcept MemoryError: time.sleep(9)"
    )
    with check.switched_on(BOARD, 100, {"main.py": fill.encode()}) as board:
        assert 96 * KB < board.live().bytes <= 100 * KB * 128 / 131


def test_the_table_of_names_doubles_where_a_board_s_does():
    script = (
        "import time\nfor n in range(9999):\n hasattr(time, str(n))\n if n % 10 == 0: time.sleep(1)"
    )
    with check.switched_on(BOARD, 100, {"main.py": script.encode()}) as board:
        before = board.live()
        while board.run(1) or (after := board.live()).bytes - before.bytes < 6 * KB:
            before = after
    assert before.names <= 1260 < after.names


def test_firmware_that_is_too_large_at_rest_misses_its_target():
    alone = BOARD | {"radio": False}
    held = planted("held = [bytes(1000) for _ in range(50)]")
    (_, usual), (_, large) = check.at_rest(alone, ROOMY_KB), check.at_rest(alone, ROOMY_KB, held)
    assert large.most == check.ALONE_KB
    assert check.is_over_its_ceiling(large) and not check.is_over_its_ceiling(usual)
    assert large.missed and large.value - usual.value == pytest.approx(50, abs=2)


def test_firmware_that_leaves_no_room_for_a_phone_fails():
    held = planted("held = [bytes(1000) for _ in range(230)]")
    with pytest.raises(Failure, match=r"MemoryError|503"):
        list(check.in_use(BOARD, ROOMY_KB, files=held))


def test_a_leak_of_100_bytes_a_connection_is_found(monkeypatch):
    monkeypatch.setattr(Life, "use_everything", Life.set_up)  # the rest only takes time
    monkeypatch.setattr(life, "fullest", lambda *given: provisioned())
    monkeypatch.setattr(Life, "pass_trial", lambda self: None)
    monkeypatch.setattr(Life, "save_again", lambda self: None)
    monkeypatch.setattr(Life, "update", lambda self, data: None)
    assert list(check.in_use(BOARD, ROOMY_KB, 5, planted(LEAK)))[-1].missed


def test_listening_after_an_ordinary_start_meets_its_target():
    _, row = check.at_rest(BOARD, check.HEAP_KB)
    assert row.most == check.LISTENING_KB and not row.missed

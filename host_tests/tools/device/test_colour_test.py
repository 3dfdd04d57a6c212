"""The self-test of a colour panel that is not what its board file says."""

import sys
from itertools import permutations
from types import SimpleNamespace

from istiwa_tools.boards import load_board
from istiwa_tools.build.tree import build_tree
from istiwa_tools.device.colour_test import order_for
from istiwa_tools.sim.interpreter import architecture
from support.serial_board import image_of

NAMES = {(255, 0, 0): "Merah", (0, 255, 0): "green", (0, 0, 255): "biru,"}


def is_the_pattern(frame):
    rows = frame.text().splitlines()
    framed = rows[0] == rows[-1] == "#" * 64 and all(row[0] == row[-1] == "#" for row in rows)
    return framed and all("#" in row[2 * y - 1 : 2 * y + 2] for y, row in enumerate(rows) if y)


def test_the_chips_the_scan_and_the_order_are_found_by_looking(plug, cli, monkeypatch):
    real = {"driver": "fm6126a", "scan": 8, "block": 16, "order": "gbr"}
    spec = load_board("pico-hub75")
    del spec["audio"], spec["buzzer"], spec["relay"]
    files = build_tree(spec, architecture())
    board, frames = plug(spec, image_of(files), real_panel=real), []

    def look_and_answer():
        board.run(0.1)
        frame = board.ask("panel")
        settled = any(map(is_the_pattern, frames))
        frames.append(frame)
        if not settled:
            return "2\n" if frame.dark else "\n" if is_the_pattern(frame) else "3\n"
        return " ".join(NAMES.get(frame.colour(x, 20), "") for x in (10, 32, 54)) + "\n"

    monkeypatch.setattr(
        sys, "stdin", SimpleNamespace(isatty=lambda: True, readline=look_and_answer)
    )
    status, out, _ = cli("doctor", "--port", board.port, "--self-test")
    assert status == 1
    assert 'deploy: scan = 8, block = 16, driver = "fm6126a", order = "gbr"\n' in out
    assert frames[0].dark and set(frames[5].colours) == {255}


def test_the_order_is_found_whatever_the_board_file_said():
    orders = ["".join(order) for order in permutations("rgb")]
    for real in orders:
        for given in orders:
            seen = "".join(real[given.index(meant)] for meant in "rgb")
            assert order_for(given, seen) == real

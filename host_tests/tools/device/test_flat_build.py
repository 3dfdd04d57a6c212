"""A plain ESP32's build has other names than the simulator's. Here the simulator is given it."""

import pytest

from istiwa import VERSION
from istiwa_tools.build import tree
from istiwa_tools.sim.interpreter import architecture
from support.serial_board import image_of


@pytest.mark.parametrize(
    ("name", "dma"), [("esp32-segments-p10", "shorted"), ("esp32-hub75", "ok")]
)
def test_it_is_deployed_and_examined_and_calls_the_adzan(plug, cli, monkeypatch, name, dma):
    board = plug(name, image_of({}, blocks=512), start="2027-01-04T11:58:00+07:00", dma=dma)
    monkeypatch.setattr(tree, "_HEAP_CHECKS", architecture())
    monkeypatch.setattr("istiwa_tools.device.self_test.LOOK_S", 0)
    monkeypatch.setattr("istiwa_tools.device.digit_walk.BEAT_S", 0)
    assert cli("deploy", "--board", name, "--port", board.port, "--place", "Kota Jakarta")[0] == 0
    assert b" cues\n" in board.files["istiwa-a/jobs.txt"]
    _, out, _ = cli("doctor", "--port", board.port, "--self-test")
    faults = [line.split()[0] for line in out.splitlines() if "FAULT" in line]
    assert faults == ["Scan"] * (dma != "ok") and f"Running   Istiwa {VERSION}" in out, out
    said = board.run(190)
    assert "istiwa: phase adzan zuhur" in said and "Traceback" not in said
    assert not board.ask("panel").dark

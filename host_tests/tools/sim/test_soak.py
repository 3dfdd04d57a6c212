"""A short soak passes, and each of its checks fails on a firmware with that fault planted."""

from collections import Counter
from itertools import pairwise

import pytest

from istiwa_tools.sim.soak import soak
from istiwa_tools.sim.soak.__main__ import main, report
from istiwa_tools.sim.soak.checks import Judge
from istiwa_tools.sim.soak.plan import DAY, Plan

SABOTAGE = """
import asyncio
from istiwa.player.conductor import Conductor
leak = []
async def later(call, *args):
    await asyncio.sleep(20)
    call(*args)
async def crash():
    raise ValueError("planted")
def faulty_call(self, phase, call=Conductor._call):
    leak.append(bytearray(200))
    if phase.prayer != "asar":
        call(self, phase) if phase.prayer != "maghrib" else None
    if phase.prayer in ("maghrib", "isya"):
        asyncio.create_task(later(call, self, phase))
    if phase.prayer == "subuh":
        asyncio.create_task(crash())
        for _ in range(10):
            self._state.save()
Conductor._call = faulty_call
"""


def test_a_short_soak_meets_every_kind_of_fault_and_passes(capsys, tmp_path):
    assert main(["--days", "5", "--seed", "1", "--events", str(tmp_path / "events")]) == 0
    out = capsys.readouterr().out
    assert "Adzans: 25 due" in out and " 0 power" not in out and out.endswith("Passed\n")
    assert '"power_off"' in (tmp_path / "events").read_text()


def test_every_check_can_fail():
    record = soak(days=4, seed=1, sabotage=SABOTAGE)
    verdict = Judge(record).verdict
    found = {(kind, text.split()[2]) for kind, text in verdict.findings}
    assert {("missed", "asar"), ("wrong", "maghrib"), ("doubled", "isya")} <= found
    assert {"heap", "flash", "crash"} <= {kind for kind, _ in found}
    assert not {"subuh", "zuhur"} & {about for _, about in found}
    assert "FAILED" in report(record, verdict)


def test_a_clock_cannot_pass_by_never_trusting_its_time():
    distrust = "Clock.trusted = property(lambda self: False, lambda self, value: None)"
    findings = Judge(soak(days=1, seed=1, sabotage=distrust)).verdict.findings
    assert sum("without cause" in text for _, text in findings) == 5


@pytest.mark.parametrize("seed", range(3))
def test_a_years_plan_is_seeded_and_has_every_fault(seed):
    def plan():
        return Plan(365, seed, [hour * 3600 for hour in range(4, 8760, 5)], ["a", "b"])

    faults = plan().faults
    assert faults == plan().faults
    assert min(Counter(fault.kind for fault in faults).values()) > 50
    for kind in ("power", "network", "server", "bus"):
        alike = sorted((f for f in faults if f.kind == kind), key=lambda fault: fault.start_s)
        assert all(earlier.end_s < later.start_s for earlier, later in pairwise(alike))
    assert max(fault.length_s for fault in faults) > 50 * DAY
    assert max(fault.end_s for fault in faults if fault.kind == "power") < 305 * DAY

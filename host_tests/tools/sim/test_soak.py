"""A short soak passes, and each of its checks fails on a firmware with that fault planted."""

from collections import Counter
from dataclasses import replace
from datetime import date, timedelta
from functools import partial
from itertools import pairwise
from random import Random

import pytest

from istiwa import settings
from istiwa_tools.sim import provisioned
from istiwa_tools.sim.expected import adzans
from istiwa_tools.sim.records import Event
from istiwa_tools.sim.soak import soak
from istiwa_tools.sim.soak.__main__ import main, report
from istiwa_tools.sim.soak.changes import keeping_the_times, moving_the_times
from istiwa_tools.sim.soak.checks import judge
from istiwa_tools.sim.soak.mosque import EVERYTHING
from istiwa_tools.sim.soak.plan import (
    DAY,
    HOUR,
    Fault,
    Plan,
    fast_rtc,
    gps_and_a_liar,
    gps_and_two_liars,
)
from istiwa_tools.sim.soak.plan import update as planned_update

update = partial(planned_update, length_s=6 * HOUR)  # enough for prayers of the usual length

SABOTAGE = """
from istiwa.player.beeps import Beeps
leak = []
async def later(call, *args):
    await asyncio.sleep(20)
    call(*args)
async def crash():
    raise ValueError("planted")
def faulty_call(self, cue, call=Beeps.call):
    leak.append(bytearray(200))
    if cue.prayer not in ("asar", "maghrib"):
        call(self, cue)
    if cue.prayer in ("maghrib", "isya"):
        asyncio.create_task(later(call, self, cue))
    if cue.prayer == "asar":
        print("istiwa: bell planted")
    if cue.prayer == "subuh":
        asyncio.create_task(crash())
        for _ in range(10):
            app.state.save()
Beeps.call = faulty_call
"""

# On the first day subuh is at 04:19, zuhur 12:00, asar 15:26, maghrib 18:14 and isya 19:29.
SERVERS = ["ntp.bmkg.go.id", "time.cloudflare.com"]
TIMING_FAULTS = [
    *fast_rtc(5 * HOUR, 7.5 * HOUR, 7 * HOUR, by_hand=False),
    Fault("sound_test", 15 * HOUR + 26 * 60 + 20, 0),
    Fault("damage", 16 * HOUR, 0, detail={"from": 0, "bytes": 4096}),
    Fault("flash", 17 * HOUR, 2 * HOUR, {"flash": "full"}),
    Fault("save", 19 * HOUR + 28 * 60 + 20, 0, detail={"correction_min": {"isya": -2}}),
    *gps_and_a_liar(DAY, 5 * HOUR, 300, SERVERS),
    *gps_and_two_liars(DAY + 8 * HOUR, 5 * HOUR, 300),
]
# Each undoes what stands between one of those faults and a lost adzan.
TIMING_SABOTAGE = """
from istiwa.planner import handover
from istiwa.player import trial
from istiwa.player.tick import Player
from istiwa.timekeeping import referee
handover.hold = lambda *args: ""
referee.judge = lambda record, now_ms, error_ms, samples, _: (
    record.update(heard=[]) or samples[0][2] != "gps" and samples[0]
)
def sounded(self, now_s, calls={}):  # deaf to steps, so that maghrib's early call counts
    calls.pop("asar", None), calls.pop("isya", None)
    return calls
Player._sounded = sounded
trial.sound = lambda player, name: player.silence()
"""


def test_a_short_soak_passes(capsys, tmp_path):
    assert main(["--days", "3", "--seed", "1", "--events", str(tmp_path / "events")]) == 0
    out = capsys.readouterr().out
    assert "Adzans: 15 due" in out and " 0 power" not in out and out.endswith("Passed\n")
    assert '"power_off"' in (tmp_path / "events").read_text()


def test_passing_over_idle_time_changes_nothing_that_is_heard():
    def heard(every_second):
        record = soak(days=1, seed=1, faults=[], every_second=every_second)
        events = [e for e in record.events if e.name in ("phase", "buzzer", "relay", "audio")]
        return [(e.name, e.fields) for e in events], [record.time_s(e) for e in events]

    (events, times_s), (all_events, all_times_s) = heard(False), heard(True)
    assert len(events) > 100 and events == all_events
    assert times_s == pytest.approx(all_times_s, abs=1)


def test_updates_end_as_they_should_and_their_writes_are_counted():
    faults = [
        update(4 * HOUR + 19 * 60 - 3, "good", "9.1.0"),
        update(11 * HOUR, "back", ""),
        update(17.5 * HOUR, "faulty", "9.2.0", "can't serve the page"),
    ]
    record = soak(days=1, seed=1, faults=faults, changes={})
    verdict = judge(record)
    assert (verdict.findings, verdict.adzans) == ([], {"sounded": 5})
    assert verdict.updates == {"installed": 1, "taken back by hand": 1, "went back": 1}
    for hour in (9, 23):  # an update excuses one reset, and a faulty one its own crashes
        late = Event(record.start + timedelta(hours=hour), "boot", {"cause": "reset"})
        crashed = replace(record, events=sorted([*record.events, late], key=lambda it: it.time))
        assert [kind for kind, _ in judge(crashed).findings] == ["crash"]
    wear = record.wear["ESP32"]
    size = wear.volume.stat("istiwa-b/bundle.bin").size
    assert wear.erases.total() > 3 * size // 4096 > 100
    wear.erases[7] = 1000
    assert [kind for kind, _ in judge(record).findings] == ["wear"]

    no_fault_counts = (
        "from istiwa.store import slots\nslots.write = lambda data, plain=slots.write: "
    )
    no_fault_counts += "plain(b'b' if data == b'a!' else data)"
    record = soak(days=1, seed=1, faults=faults[2:], sabotage=no_fault_counts, changes={})
    assert [kind for kind, _ in judge(record).findings] == ["update"]


def test_going_back_is_refused_only_once_a_full_flash_has_taken_the_spare_release():
    full = Fault("flash", 13 * HOUR, HOUR, {"flash": "full"})
    damage = Fault("damage", 13.1 * HOUR, 0, detail={"from": 0, "bytes": 4096})
    faults = [update(6 * HOUR, "good", "9.1.0"), full, damage, update(16 * HOUR, "back", "")]
    record = soak(days=1, seed=1, faults=faults)
    verdict = judge(record)
    assert verdict.findings == []
    assert verdict.updates == {"installed": 1, "with no spare to go back to": 1}

    record.plan.faults.remove(full)
    assert ["room to spare" in text for _, text in judge(record).findings] == [True]
    record.events[:] = [event for event in record.events if "erased" not in event.to_json()]
    assert ["update_no_other" in text for _, text in judge(record).findings] == [True]


def test_no_timing_fault_costs_an_adzan():
    verdict = judge(soak(days=2, seed=1, faults=TIMING_FAULTS, changes={}))
    assert (verdict.findings, verdict.adzans) == ([], {"sounded": 9, "misled": 1})


def test_each_timing_fault_is_found_out_in_a_firmware_that_is_open_to_it():
    record = soak(days=2, seed=1, faults=TIMING_FAULTS, sabotage=TIMING_SABOTAGE, changes={})
    found = [(kind, text[8:13]) for kind, text in judge(record).findings]
    assert {("cut", "01 15"), ("missed", "01 18"), ("missed", "01 19")} <= set(found)
    assert {("wrong", "02 04"), ("wrong", "02 11")} <= set(found)


def test_every_check_can_fail():
    record = soak(days=4, seed=1, sabotage=SABOTAGE, faults=[], changes={})
    verdict = judge(record)
    found = {(kind, text.split()[2]) for kind, text in verdict.findings}
    assert {("missed", "asar"), ("wrong", "maghrib"), ("doubled", "isya")} <= found
    assert {"heap", "flash", "crash", "bell"} <= {kind for kind, _ in found}
    assert not {"subuh", "zuhur"} & {about for _, about in found}
    assert "FAILED" in report(record, verdict)


def test_a_save_that_is_answered_and_not_kept_is_found():
    edit = Fault("edit", HOUR, 0, detail={"volume": 7})
    forgetful = "jobs.run = lambda job, *args, run=jobs.run: "
    forgetful += "asyncio.sleep(0) if job == 'settings.storing' else run(job, *args)"
    record = soak(1, 1, "pico-p10", forgetful, faults=[edit], changes={})
    assert [(kind, "['volume']" in text) for kind, text in judge(record).findings] == [
        ("lost", True)
    ]
    record.events[:] = [event for event in record.events if event.name != "saved"]
    assert ["never answered" in text for _, text in judge(record).findings] == [True]


def test_every_change_that_is_drawn_is_one_that_the_clock_accepts():
    random, stored = Random(1), settings.updated(settings.defaults(), provisioned(**EVERYTHING))
    for _ in range(100):
        before = adzans(stored, date(2027, 2, 20), 1)
        stored = settings.updated(stored, keeping_the_times(random))
        assert adzans(stored, date(2027, 2, 20), 1) == before
        stored = settings.updated(stored, moving_the_times(random))


def test_a_clock_cannot_pass_by_never_trusting_its_time():
    distrust = "from istiwa.timekeeping.clock import Clock\n"
    distrust += "Clock.trusted = property(lambda self: False, lambda self, value: None)"
    findings = judge(soak(1, 1, "pico-p10", distrust, faults=[], changes={})).findings
    assert sum("without cause" in text for _, text in findings) == 5


@pytest.mark.parametrize("seed", range(3))
def test_a_years_plan_is_seeded_and_has_every_fault(seed):
    def timetable(changes, first, days):
        hours = (4, 12, 15, 18, 19)
        return [(day * DAY + h * HOUR, "") for day in range(first, first + days) for h in hours]

    def plan():
        return Plan(365, seed, timetable, SERVERS, gps=True)

    faults = plan().faults
    assert faults == plan().faults
    counts = Counter(fault.kind for fault in faults)
    assert len(counts) == 12 and min(counts.values()) >= 5
    for kind in ("power", "network", "server", "bus"):
        assert counts[kind] > 50
        alike = sorted((f for f in faults if f.kind == kind), key=lambda fault: fault.start_s)
        assert all(earlier.end_s < later.start_s for earlier, later in pairwise(alike))
    assert max(fault.length_s for fault in faults) > 50 * DAY
    assert max(fault.end_s for fault in faults if fault.kind == "power") < 305 * DAY

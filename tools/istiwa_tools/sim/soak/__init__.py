"""The soak: years of the real firmware in virtual time, under seeded faults."""

import re
import tempfile
from collections.abc import Callable
from datetime import datetime, timedelta
from functools import partial
from pathlib import Path
from typing import Any

from istiwa import settings as settings_store
from istiwa.settings.files import FILE as SETTINGS_FILE
from istiwa.store.plan import FILE as PLAN_FILE
from istiwa_tools.boards import board_text, load_board
from istiwa_tools.build import signing
from istiwa_tools.build.slots import KEY, STATE
from istiwa_tools.build.tree import wiring_of
from istiwa_tools.geo.zones import EPOCH
from istiwa_tools.sim import Simulator, provisioned
from istiwa_tools.sim.conditions import USUAL
from istiwa_tools.sim.expected import adzans
from istiwa_tools.sim.interpreter import architecture
from istiwa_tools.sim.releases import FAULTS, newer_release
from istiwa_tools.sim.soak import watch
from istiwa_tools.sim.soak.mosque import EVERYTHING
from istiwa_tools.sim.soak.plan import DAY, HOUR, PPM_PER_C, Fault, Plan, temperature_c
from istiwa_tools.sim.soak.record import SAMPLED_S, Record
from istiwa_tools.sim.soak.wear import PORTS, Wear

START = datetime.fromisoformat("2027-01-01T00:00:00+07:00")
_FRAME_MS = 60_000
_AROUND_ADZAN_S = 60  # every second is run on both sides of it
_AFTER_FAULT_S = 200  # and after each fault's start and end
_HEAP_EVERY_S = 420  # stale pointers hold garbage for hours, so the least is seldom seen

_RESETTING = ("power", "fast_rtc", "update")
_USUAL = USUAL | {"gps": "missing"}  # or the GPS would hide every fault of the servers


class _Soak:
    def __init__(
        self, sim: Simulator, record: Record, on_day: Callable[[int], None], key: Path
    ) -> None:
        self._sim, self._record, self._on_day, self._key = sim, record, on_day, key
        self._followed = 0  # of the events, by `record.wear`
        self._boots = 0
        self._powered = True
        self._heap: list[int] = []  # since midnight or the last boot

    def run(self) -> None:
        record = self._record
        steps: list[tuple[float, Callable[[], None]]] = []
        for fault in record.plan.faults:
            steps += [(fault.start_s, partial(self._begin, fault))]
            if fault.length_s and not fault.in_mid_save:
                steps += [(fault.end_s, partial(self._end, fault))]
        for due_s, _ in record.adzans:
            steps.append((due_s - _AROUND_ADZAN_S, partial(self._attend, 2 * _AROUND_ADZAN_S)))
            sample = partial(self._sample_trust, due_s)
            steps += [(due_s - SAMPLED_S, sample), (due_s + SAMPLED_S, sample)]
        for hour in range(record.days * 24):
            steps.append((hour * HOUR, partial(self._each_hour, hour * HOUR)))
        resets_s = [fault.end_s for fault in record.plan.faults if fault.kind in _RESETTING]
        steady_s = range(int(max(resets_s, default=0)), record.days * DAY, _HEAP_EVERY_S)
        steps += [(at_s, self._sample_heap) for at_s in steady_s]
        steps += [(at_s, self._hush) for at_s in range(11 * HOUR, record.days * DAY, 100 * DAY)]
        for day in range(1, record.days + 1):
            steps.append((day * DAY, partial(self._end_day, day)))
        self._sample_settings()
        for time_s, step in sorted(steps, key=lambda step: step[0]):
            self._sim.run_until(max(self._sim.now, START + timedelta(seconds=time_s)))
            step()

    def _attend(self, seconds: int) -> None:
        self._sim.execute(watch.PUT_OFF_LULLS % seconds)

    def _has_started(self) -> bool:
        return self._powered and bool(self._sim.evaluate(watch.STARTED))

    def _begin(self, fault: Fault) -> None:
        self._attend(_AFTER_FAULT_S)
        self._sim.set(**fault.conditions)
        if fault.in_mid_save:
            try:
                self._sim.wait_for("flash", within_s=2 * SAMPLED_S)
            except TimeoutError:  # an untrusted clock has no adzan to note down
                return
        if fault.kind == "power":
            self._sim.power_off()
            self._powered = False
        elif fault.kind == "fast_rtc":
            self._sim.power_off()
            self._sim.set_rtc(error_s=fault.detail["fast_s"])
            self._power_on()
        elif fault.kind == "save" or (fault.kind == "edit" and self._has_started()):
            self._sim.execute(f"asyncio.create_task(save({fault.detail!r}))")
        elif fault.kind == "sound_test" and self._powered and self._sim.probe()["playing"]:
            self._sim.execute("trial.sound(app.player, 'audio'), trial.sound(app.player, 'buzzer')")
        elif fault.kind == "update":
            self._update(**fault.detail)
        elif fault.kind == "damage":
            self._damage_plan(fault)
        if fault.in_mid_save:
            self._sim.run(fault.length_s)
            self._end(fault)

    def _end(self, fault: Fault) -> None:
        self._attend(_AFTER_FAULT_S)
        if fault.kind == "power":
            self._power_on()
        elif fault.kind == "update":
            self._record.slots[fault.end_s] = (self._sim.flash / STATE).read_text()
            self._boots += 1
            self._heap.clear()
        elif fault.detail.get("by_hand"):
            self._sim.execute(
                f"set_by_hand({(self._sim.now - EPOCH) // timedelta(milliseconds=1)})"
            )
        self._sim.set(**{name: _USUAL[name] for name in fault.conditions})

    def _power_on(self) -> None:
        self._sim.power_on()
        self._powered, self._boots = True, self._boots + 1
        self._heap.clear()

    def _update(self, way: str, version: str, fault: str) -> None:
        if way == "back":
            self._sim.execute("asyncio.create_task(caller.post(app, ['update/back']))")
            return
        board, path = self._sim.board, self._key.with_name("update.bin")
        release = newer_release(board, FAULTS.get(fault), version=version)
        key = signing.private_key(self._key)
        data = signing.update_file(release, wiring_of(board), architecture(), key, version)
        path.write_bytes(data)
        routes = ["update/check", "update/install"]
        self._sim.execute(f"asyncio.create_task(caller.post(app, {routes}, {str(path)!r}))")

    def _damage_plan(self, fault: Fault) -> None:
        path = self._sim.flash / PLAN_FILE
        data = path.read_bytes() if path.exists() else b""
        at, count = int(fault.detail["from"] * len(data)), fault.detail["bytes"]
        rest = (
            bytes(byte ^ 0x55 for byte in data[at : at + count]) + data[at + count :]
            if count
            else b""
        )
        if data:
            path.write_bytes(data[:at] + rest)

    def _hush(self) -> None:
        """Over zuhur's adzan, which must sound all the same."""
        if self._powered and self._sim.evaluate(watch.TRUSTED):
            self._sim.execute(
                "asyncio.create_task(jobs.run('player.quiet', app.player, 90, False))"
            )

    def _each_hour(self, time_s: float) -> None:
        self._sim.set(temperature_c=temperature_c(time_s))

    def _sample_heap(self) -> None:
        if self._powered:
            self._heap.append(self._sim.heap_bytes())

    def _sample_settings(self) -> None:
        path = self._sim.flash / SETTINGS_FILE
        stored = path.read_bytes() if path.exists() else b"{}"
        self._record.settings[len(self._sim.events)] = stored

    def _sample_trust(self, due_s: float) -> None:
        # A board that is off, or has yet to start, has no opinion; it counts against the clock.
        trusted = self._sim.evaluate(watch.TRUSTED) if self._powered else True
        self._record.trusted[due_s] = self._record.trusted.get(due_s, True) and trusted

    def _end_day(self, day: int) -> None:
        if self._powered and self._heap:  # the least, as a job may linger in any one sample
            self._record.heap.append((self._boots, min(self._heap)))
        self._heap.clear()
        for event in self._sim.events[self._followed :]:
            for wear in self._record.wear.values():
                wear.follow(event)
        self._followed = len(self._sim.events)
        self._sample_settings()
        self._on_day(day)


def _with_gps(board: str) -> dict[str, Any]:
    """The board, with the GPS module that its file suggests, to set against the servers."""
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, Path(board).stem + ".toml")
        path.write_text(re.sub(r"# (\[gps]\n)# ", r"\1", board_text(board)), encoding="utf-8")
        return load_board(path)


def soak(
    days: int,
    seed: int,
    board: str = "esp32-p10",
    sabotage: str = "",
    on_day: Callable[[int], None] = lambda day: None,
    faults: list[Fault] | None = None,
    changes: dict[str, Any] = EVERYTHING,
    every_second: bool = False,
) -> Record:
    """`sabotage` is MicroPython source that plants faults in the firmware, to test the checks."""
    settings = settings_store.updated(settings_store.defaults(), provisioned(**changes))

    def timetable(changes: dict[str, Any], first: int, count: int) -> list[tuple[float, str]]:
        due = adzans(settings | changes, START.date() + timedelta(first), count)
        return [((moment - START).total_seconds(), prayer) for moment, prayer in due]

    spec = _with_gps(board) if load_board(board)["radio"] else load_board(board)
    servers = settings["ntp_servers"] if spec["radio"] else []
    plan = Plan(days, seed, timetable, servers, "gps" in spec, faults)
    with tempfile.TemporaryDirectory() as folder:
        key = Path(folder, "key")
        signing.new_key(key)
        with Simulator(
            spec,
            settings,
            start=START,
            seed=seed,
            frame_ms=_FRAME_MS,
            ticks_ms=plan.ticks_ms,
            crystal_ppm=plan.crystal_ppm,
            files={KEY: signing.public_key(key)},
            prelude=watch.prelude(not every_second, sabotage),
            rtc_ppm=plan.rtc_ppm,
            rtc_ppm_per_c=PPM_PER_C,
            gps=_USUAL["gps"],
        ) as sim:
            record = Record(START, days, plan, plan.adzans, sim.events)
            record.wear = {port: Wear(port, sim.flash) for port in PORTS}
            _Soak(sim, record, on_day, key).run()
    return record

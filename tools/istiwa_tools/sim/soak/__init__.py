"""The soak: months of the real firmware in virtual time, under seeded faults."""

from collections.abc import Callable
from datetime import datetime, timedelta
from functools import partial

from istiwa import settings as settings_store
from istiwa_tools.boards import load_board
from istiwa_tools.sim import Simulator, provisioned
from istiwa_tools.sim.conditions import USUAL
from istiwa_tools.sim.expected import adzans
from istiwa_tools.sim.soak.checks import SAMPLED_S, Record
from istiwa_tools.sim.soak.plan import DAY, HOUR, PPM_PER_C, Fault, Plan, temperature_c

START = datetime.fromisoformat("2027-01-01T00:00:00+07:00")
_FRAME_MS = 60_000

# Changes nothing: it keeps hold of the firmware's clock, to ask whether that is trusted.
_WATCH_CLOCK = """
from istiwa.timekeeping.clock import Clock
clocks = []
def watched(self, plain=Clock.__init__):
    plain(self)
    clocks.append(self)
Clock.__init__ = watched
"""
_TRUSTED = "any(clock.trusted for clock in globals().get('clocks', ()))"


class _Soak:
    def __init__(self, sim: Simulator, record: Record, on_day: Callable[[int], None]) -> None:
        self._sim, self._record, self._on_day = sim, record, on_day
        self._boots = 0
        self._powered = True

    def run(self) -> None:
        record = self._record
        steps: list[tuple[float, Callable[[], None]]] = []
        for fault in record.plan.faults:
            steps += [(fault.start_s, partial(self._begin, fault))]
            steps += [] if fault.in_mid_save else [(fault.end_s, partial(self._end, fault))]
        for due_s, _ in record.adzans:
            sample = partial(self._sample_trust, due_s)
            steps += [(due_s - SAMPLED_S, sample), (due_s + SAMPLED_S, sample)]
        for hour in range(record.days * 24):
            steps.append((hour * HOUR, partial(self._warm, hour * HOUR)))
        for day in range(1, record.days + 1):
            steps.append((day * DAY, partial(self._end_day, day)))
        for time_s, step in sorted(steps, key=lambda step: step[0]):
            self._sim.run_until(max(self._sim.now, START + timedelta(seconds=time_s)))
            step()

    def _begin(self, fault: Fault) -> None:
        self._sim.set(**fault.conditions)
        if fault.in_mid_save:
            try:
                self._sim.wait_for("flash", within_s=2 * SAMPLED_S)
            except TimeoutError:  # an untrusted clock has no adzan to note down
                return
        if fault.kind == "power":
            self._sim.power_off()
            self._powered = False
        if fault.in_mid_save:
            self._sim.run(fault.length_s)
            self._end(fault)

    def _end(self, fault: Fault) -> None:
        if fault.kind == "power":
            self._sim.power_on()
            self._powered, self._boots = True, self._boots + 1
        self._sim.set(**{name: USUAL[name] for name in fault.conditions})

    def _warm(self, time_s: float) -> None:
        self._sim.set(temperature_c=temperature_c(time_s))

    def _sample_trust(self, due_s: float) -> None:
        # A board that is off, or has yet to start, has no opinion; it counts against the clock.
        trusted = self._sim.evaluate(_TRUSTED) if self._powered else True
        self._record.trusted[due_s] = self._record.trusted.get(due_s, True) and trusted

    def _end_day(self, day: int) -> None:
        if self._powered:
            self._record.heap.append((self._boots, self._sim.heap_bytes()))
        self._on_day(day)


def soak(
    days: int,
    seed: int,
    board: str = "esp32-p10",
    sabotage: str = "",
    on_day: Callable[[int], None] = lambda day: None,
) -> Record:
    """`sabotage` is MicroPython source that plants faults in the firmware, to test the checks."""
    settings = settings_store.updated(settings_store.defaults(), provisioned())
    due = adzans(settings, START.date(), days)
    adzans_s = [((moment - START).total_seconds(), prayer) for moment, prayer in due]
    servers = settings["ntp_servers"] if load_board(board)["radio"] else []
    plan = Plan(days, seed, [due_s for due_s, _ in adzans_s], servers)
    with Simulator(
        board,
        settings,
        start=START,
        seed=seed,
        frame_ms=_FRAME_MS,
        ticks_ms=plan.ticks_ms,
        crystal_ppm=plan.crystal_ppm,
        prelude=_WATCH_CLOCK + sabotage,
        rtc_ppm=plan.rtc_ppm,
        rtc_ppm_per_c=PPM_PER_C,
    ) as sim:
        record = Record(START, days, plan, adzans_s, sim.events)
        _Soak(sim, record, on_day).run()
    return record
